namespace Grand.Tests.Support;

/// <summary>Starts <c>grand</c> under a real launcher, on this machine alone: shared memory and loopback.</summary>
internal static class MpiRun
{
    /// <summary>Skips the test if that MPI is not installed.</summary>
    /// <param name="mpi"><c>mpich</c> or <c>openmpi</c>, as in Debian's names for the launchers.</param>
    /// <param name="ranks">How many processes.</param>
    /// <param name="arguments">Those of <c>grand</c>.</param>
    /// <param name="script">Shell commands that each rank runs first, with its rank in <c>$rank</c>.</param>
    public static GrandProcess Start(string mpi, int ranks, string[] arguments, string script = ":")
    {
        string launcher = $"/usr/bin/mpirun.{mpi}";
        Requirement.Installed(File.Exists(launcher), launcher);
        string options = mpi == "mpich"
            ? "-launcher fork -hosts 127.0.0.1 -localhost 127.0.0.1"
            : "--allow-run-as-root --oversubscribe --bind-to none "
                + "--mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo";
        string wrapper = $"rank=$PMI_RANK$OMPI_COMM_WORLD_RANK; {script}; exec \"$@\"";
        return new GrandProcess(
            arguments,
            [("UCX_TLS", "self,sm"), ("TERM", "xterm")],
            [launcher, .. options.Split(' '), "-n", $"{ranks}", "sh", "-c", wrapper, "sh"]);
    }

    /// <summary>Runs a command line, split at spaces, to its end.</summary>
    public static CliResult Run(string mpi, int ranks, string command, string script = ":")
    {
        using var process = Start(mpi, ranks, GrandCli.Arguments(command), script);
        return process.Finish();
    }
}
