using System.Reflection;
using CommandLine;
using Grand.Engine;
using Grand.Engine.Results;

namespace Grand.Cli.Commands;

/// <summary>Finds the verb that a command line names, and runs it or explains it.</summary>
internal static class VerbCatalog
{
    /// <summary>Every verb, by name.</summary>
    public static IReadOnlyList<(VerbAttribute Verb, Type Type)> All { get; } = Find();

    public static IVerb Create(Type type) => (IVerb)Activator.CreateInstance(type)!;

    public static ExitCode Dispatch(Invocation invocation)
    {
        string[] arguments = [.. invocation.Arguments];
        if (arguments.Length == 0 || (arguments.Length == 1 && (Is(arguments[0], "help") || AsksForHelp(arguments[0]))))
        {
            Help.WriteOverview(invocation.Out);
            return ExitCode.Done;
        }

        if (Is(arguments[0], "version") || arguments.Any(argument => Is(argument, "--version")))
        {
            invocation.Out.WriteLine($"grand {Envelope.Version}");
            return ExitCode.Done;
        }

        bool helpFirst = Is(arguments[0], "help") || AsksForHelp(arguments[0]);
        string name = arguments[helpFirst ? 1 : 0];
        var (attribute, type) = All.FirstOrDefault(entry => Is(name, entry.Verb.Name));
        if (type is null)
        {
            throw new BadInputException(
                $"Unknown verb '{name}'. Use one of {string.Join(", ", All.Select(entry => entry.Verb.Name))}.");
        }

        var verb = Create(type);
        if (helpFirst || arguments.Any(AsksForHelp))
        {
            Help.WriteVerb(invocation.Out, attribute, verb);
            return ExitCode.Done;
        }

        OptionBinder.Bind(attribute.Name, verb, arguments[1..]);
        return verb.Run(invocation);
    }

    private static bool Is(string argument, string name) => argument.Equals(name, StringComparison.OrdinalIgnoreCase);

    private static bool AsksForHelp(string argument) => Is(argument, "--help") || argument is "-h" or "-?";

    private static List<(VerbAttribute Verb, Type Type)> Find() =>
    [
        .. typeof(IVerb).Assembly.GetTypes()
            .Where(type => type is { IsClass: true, IsAbstract: false } && type.IsAssignableTo(typeof(IVerb)))
            .Select(type => (Verb: type.GetCustomAttribute<VerbAttribute>()!, type))
            .OrderBy(entry => entry.Verb.Name, StringComparer.Ordinal),
    ];
}
