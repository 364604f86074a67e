using System.Globalization;
using System.Text.RegularExpressions;

namespace Grand.Tests.Devices;

/// <summary>
/// One PTX instruction. <paramref name="Operands"/> are indices into the register file, where constants stand too;
/// an address is its base register, with <paramref name="Offset"/> added.
/// </summary>
internal sealed record PtxInstruction(
    string[] Parts, int[] Operands, long Offset, int Guard, bool GuardWhen, string Text)
{
    public string Type => Parts[^1];
}

/// <summary>
/// A kernel's PTX, parsed. Like an assembler, it refuses a register that is undeclared or of the wrong width.
/// </summary>
internal sealed partial class PtxProgram
{
    public const int Thread = 0;
    public const int Group = 1;
    public const int GroupSize = 2;

    private readonly Dictionary<string, int> _slots =
        new() { ["%tid.x"] = Thread, ["%ctaid.x"] = Group, ["%ntid.x"] = GroupSize };
    private readonly Dictionary<string, ulong> _symbols = [];
    private readonly Dictionary<string, int> _widths = [];

    public PtxProgram(string source)
    {
        string[] lines = [.. source.Split('\n').Select(line => line.Trim())];
        List<string> body = [];
        foreach (string line in lines)
        {
            if (Declaration().Match(line) is { Success: true } declared)
            {
                Declare(declared);
            }
            else if (line.EndsWith(':'))
            {
                _symbols[line[..^1]] = (ulong)body.Count;
            }
            else if (line.EndsWith(';'))
            {
                body.Add(line[..^1]);
            }
        }

        Instructions = [.. body.Select(Parse)];
    }

    public PtxInstruction[] Instructions { get; }

    /// <summary>The register file that a thread starts with.</summary>
    public List<ulong> Registers { get; } = [0, 0, 0];

    public int ParameterBytes { get; private set; }

    public int SharedBytes { get; private set; }

    public static int Width(string type) => type == "pred" ? 1 : int.Parse(type[1..], CultureInfo.InvariantCulture);

    [GeneratedRegex(
        @"^\.(?<space>param|shared|reg)\s+(\.align (?<align>\d+)\s+)?"
        + @"\.(?<type>\w+)\s+(?<name>[%\w]+)([\[<](?<count>\d+))?")]
    private static partial Regex Declaration();

    private static long Number(string text) => long.Parse(text, CultureInfo.InvariantCulture);

    private void Declare(Match match)
    {
        string name = match.Groups["name"].Value;
        int width = Width(match.Groups["type"].Value);
        int count = match.Groups["count"].Success ? (int)Number(match.Groups["count"].Value) : 1;
        int align = match.Groups["align"].Success ? (int)Number(match.Groups["align"].Value) : width / 8;
        switch (match.Groups["space"].Value)
        {
            case "param":
                _symbols[name] = (ulong)((ParameterBytes + align - 1) / align * align);
                ParameterBytes = (int)_symbols[name] + (count * width / 8);
                break;
            case "shared":
                _symbols[name] = (ulong)SharedBytes;
                SharedBytes += count;
                break;
            default:
                Enumerable.Range(0, count).ToList().ForEach(i => _widths[$"{name}{i}"] = width);
                break;
        }
    }

    private PtxInstruction Parse(string text)
    {
        List<string> words = [.. text.Split([' ', '\t', ',', '{', '}'], StringSplitOptions.RemoveEmptyEntries)];
        (int guard, bool when) = words[0][0] == '@'
            ? (Slot(words[0].TrimStart('@', '!'), 1, text), words[0][1] != '!')
            : (-1, true);
        words.RemoveRange(0, guard < 0 ? 0 : 1);
        string[] parts = words[0].Split('.');
        long offset = 0;
        int[] operands = [.. words.Skip(1).Select((word, index) =>
        {
            if (word[0] != '[')
            {
                return Slot(word, OperandWidth(parts, index), text);
            }

            string[] address = word.Trim('[', ']').Split('+');
            offset = address.Length > 1 ? Number(address[1]) : 0;
            return Slot(address[0], 64, text);
        })];
        return new(parts, operands, offset, guard, when, text);
    }

    private static int OperandWidth(string[] parts, int index) => (parts, index) switch
    {
        (["bra" or "bar", ..], _) => 0,
        (["setp", ..], 0) or (["selp", _], 3) => 1,
        (["shl" or "shr", _], 2) or (["popc" or "clz", _], 0) => 32,
        (["mul", "wide", _], 0) => 64,
        (["cvt", ..], 0) => Width(parts[^2]),
        _ => Width(parts[^1]),
    };

    private int Slot(string operand, int width, string text)
    {
        bool register = operand[0] == '%' && !operand.EndsWith(".x", StringComparison.Ordinal);
        bool declared = _widths.GetValueOrDefault(operand) == width;
        Assert.True(!register || declared, $"{operand} is not a {width}-bit register in: {text}");
        if (!_slots.TryGetValue(operand, out int slot))
        {
            _slots[operand] = slot = Registers.Count;
            Registers.Add(register ? 0xDEADBEEFDEADBEEF
                : _symbols.TryGetValue(operand, out ulong value) ? value
                : operand.StartsWith("0f", StringComparison.Ordinal) ? Convert.ToUInt64(operand[2..], 16)
                : (ulong)Int128.Parse(operand, CultureInfo.InvariantCulture));
        }

        return slot;
    }
}
