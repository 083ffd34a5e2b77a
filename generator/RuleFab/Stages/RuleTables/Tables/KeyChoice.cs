using System.Runtime.InteropServices;
using RuleFab.Patterns;
using RuleFab.Rules.Selection;
using RuleFab.Stages.RuleTables.Formats;
using RuleFab.Stages.RuleTables.Planning;
using Buffer = RuleFab.Stages.RuleTables.Formats.Buffer;

namespace RuleFab.Stages.RuleTables.Tables;

/// <summary>The literal by which a variant is found.</summary>
/// <param name="Test">That which has it.</param>
/// <param name="Check">Its check.</param>
/// <param name="End">The bytes of the literal up to the end of its keys.</param>
/// <param name="Keys">One for each salt and place.</param>
/// <param name="Hits">A guess at how often one occurs in a packet.</param>
internal sealed record Trigger(TableTest Test, TableCheck Check, int End, List<Key> Keys, double Hits);

/// <summary>
/// Gives each variant the key that traffic is least likely to hold. It guesses that from the bytes, and from the other
/// rules: what many of them hold, traffic holds too. A poor guess costs steps or candidates, and never an alert.
/// </summary>
internal sealed class KeyChoice
{
    private const int PacketBytes = 1000, MostEnd = 255;

    private readonly Dictionary<Pattern, int> holders;
    private readonly Dictionary<(KeyKind, ulong), int> windowHolders = [];
    private readonly IReadOnlySet<Key> banned;

    /// <param name="variants">All of the set.</param>
    /// <param name="banned">Keys that a filter could not take.</param>
    public KeyChoice(IEnumerable<Variant> variants, IReadOnlySet<Key> banned)
    {
        this.banned = banned;
        var literals = variants.SelectMany(variant => variant.Tests).SelectMany(test => test.Checks);
        holders = new(literals.Select(check => check.Literal).OfType<Pattern>().CountBy(literal => literal));
        foreach (var (literal, count) in holders)
        {
            foreach (var (kind, _, window) in WindowsOf(literal, KeyKind.Long).Concat(WindowsOf(literal, KeyKind.Middle)))
            {
                CollectionsMarshal.GetValueRefOrAddDefault(windowHolders, (kind, window), out _) += count;
            }
        }
    }

    /// <summary>Null if it has no literal that makes a key.</summary>
    public Trigger? For(Variant variant)
    {
        var literals = (from test in variant.Tests
                        from check in test.Checks
                        where check.IsWantedLiteral
                        orderby Worth(test, check) descending
                        select (test, check)).ToList();

        // A short literal at a fixed place may be rarer than the best, if that is short too.
        return literals.Take(literals is [{ check.Size: >= (int)KeyKind.Long }, ..] ? 1 : literals.Count)
            .SelectMany(one => Options(variant, one.test, one.check))
            .Where(trigger => !trigger.Keys.Exists(banned.Contains))
            .MinBy(trigger => trigger.Hits / (literals[0].check == trigger.Check ? 4 : 1));
    }

    private static bool IsRaw(TableTest test) => test.Buffer < Buffer.Name;

    private static IEnumerable<(KeyKind Kind, int End, ulong Window)> WindowsOf(Pattern literal, KeyKind kind) =>
        from end in Enumerable.Range((int)kind, Math.Max(Math.Min(literal.Length, MostEnd) + 1 - (int)kind, 0))
        select (kind, end, Key.WindowOf(literal.Bytes.AsSpan(end - (int)kind, (int)kind)));

    /// <summary>In bits. In a stream each occurrence may be a candidate, so a field's literal is worth more.</summary>
    private double Worth(TableTest test, TableCheck check) =>
        Math.Min(-Math.Log2(Likelihood.Of(check.Literal!)), 64) - (3 * Math.Log2(holders[check.Literal!]))
        + (check.IsMarked ? 12 : 0) + (IsRaw(test) ? 0 : 8);

    private IEnumerable<Trigger> Options(Variant variant, TableTest test, TableCheck check)
    {
        var literal = check.Literal!;
        var (first, last) = IsRaw(test) ? check.Places : (Key.Beyond, Key.Beyond);
        int[] salts = [.. SaltsOf(variant.Guard, test.Buffer)];
        KeyKind[] kinds = literal.Length >= (int)KeyKind.Long ? [KeyKind.Long] : [KeyKind.Middle, KeyKind.Short];
        var windows = kinds.SelectMany(kind => WindowsOf(literal, kind)
            .OrderBy(one => windowHolders.GetValueOrDefault((kind, one.Window)))
            .Take(4));
        if (literal.Length == 1 && last == 0)
        {
            windows = [(KeyKind.Short, 1, Key.WindowOf(literal.Bytes.AsSpan()))];
        }

        foreach (var (kind, end, window) in windows)
        {
            // A later segment counts its places anew, so a key that is far from the start may be at any.
            var isPlaced = kind == KeyKind.Short && IsRaw(test) && last + end - 1 < Key.Beyond;
            var places = kind != KeyKind.Short || !IsRaw(test) ? [Key.Beyond]
                : isPlaced ? Enumerable.Range((int)first + end - 1, (int)Math.Max(last + 1 - first, 0))
                : Enumerable.Range(0, Key.Beyond + 1);
            var bytes = literal.Bytes.AsSpan()[Math.Max(end - (int)kind, 0)..end];
            var hits = Likelihood.Of(new Pattern(bytes, noCase: true)) * (isPlaced ? last + 1 - first : PacketBytes)
                * Math.Pow(windowHolders.GetValueOrDefault((kind, window), 1), kind == KeyKind.Long ? 4 : 0.25);
            yield return new(
                test, check, end, [.. salts.SelectMany(_ => places, (salt, at) => Key.In(window, kind, salt, at))], hits);
        }
    }

    private static IEnumerable<int> SaltsOf(Guard guard, Buffer buffer) => buffer switch
    {
        >= Buffer.Line or Buffer.Headers or Buffer.RawHeaders or Buffer.RawHost => [(int)Buffer.Start],
        >= Buffer.Name => [(int)buffer],
        _ => new (int Salt, bool IsTaken)[]
            {
                (Key.OfDatagrams, guard.Takes(Facts.Transports & ~Facts.Tcp)),
                (Key.ToServer, guard.Takes(Facts.Tcp) && guard.Takes(Facts.ToServer)),
                (Key.ToClient, guard.Takes(Facts.Tcp) && guard.Takes(Facts.ToClient)),
            }
            .Where(one => one.IsTaken)
            .Select(one => one.Salt),
    };
}
