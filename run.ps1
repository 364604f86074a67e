#!/usr/bin/env pwsh
<#
.SYNOPSIS
Builds, tests or benchmarks Grand.Gpu, or runs the grand command.

.DESCRIPTION
build         Build everything in Release.
test          Run the tests. Further arguments go to dotnet test.
bench         Run the developers' benchmarks. Further arguments go to BenchmarkDotNet.
grand ...     Run grand with the arguments that follow; this is the way to `grand bench`.
anything else Run grand with all the arguments.

At a PowerShell prompt, quote a list that holds a hexadecimal number, such as 'crc:128,104,0x1864CFB'.

.EXAMPLE
./run.ps1 curve --ebn0 3:0.5:6 --plot curve.svg

.EXAMPLE
dotnet tool restore; dotnet tool run pwsh -- -File run.ps1 test
#>
Set-StrictMode -Version Latest
$ErrorActionPreference = 'Stop'

# PowerShell reads a,b as an array, and -File splits -2:0.5:4 after its first colon. Both are put back together.
$words = [System.Collections.Generic.List[string]]::new()
foreach ($argument in $args) {
    $word = @($argument) -join ','
    if ($words.Count -gt 0 -and $words[-1] -match '^-[\d.][^:]*:?$' -and $word -match '^-?[\d.]+:') {
        $words[-1] = $words[-1].TrimEnd(':') + ':' + $word
    }
    else {
        $words.Add($word)
    }
}

$task, [string[]] $rest = $words
switch ($task) {
    'build' { dotnet build "$PSScriptRoot/Grand.Gpu.sln" -c Release @rest }
    'test' { dotnet test "$PSScriptRoot/Grand.Gpu.sln" @rest }
    'bench' { dotnet run -c Release --project "$PSScriptRoot/bench/Grand.Bench" -- @rest }
    'grand' { dotnet run -c Release --project "$PSScriptRoot/src/Grand.Cli" -- @rest }
    default { dotnet run -c Release --project "$PSScriptRoot/src/Grand.Cli" -- @words }
}

exit $LASTEXITCODE
