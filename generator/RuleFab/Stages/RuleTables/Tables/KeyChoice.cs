using System.Runtime.InteropServices;
using System.Text;
using RuleFab.Patterns;
using RuleFab.Rules.Model;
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
/// Gives each variant the key that traffic is least likely to hold. It guesses that by <see cref="Commonness"/>, and
/// from the other rules: what many of them hold, traffic holds too. A poor guess costs steps or candidates, and never
/// an alert.
/// </summary>
internal sealed class KeyChoice
{
    private const int PacketBytes = 1000, FieldBytes = 100, MostEnd = 255;

    /// <summary>In hits of a key: a whole literal runs its rule and may give a candidate; a key takes memory.</summary>
    private const double LiteralCost = 30, ShortKeyCost = 1e-3;

    /// <summary>An author has seen more traffic than the sample holds.</summary>
    private const double TrustInMarks = 64;

    private readonly Dictionary<ulong, int> holders = [];
    private readonly IReadOnlySet<Key> banned;

    /// <param name="variants">All of the set.</param>
    /// <param name="banned">Keys that a filter could not take.</param>
    public KeyChoice(IEnumerable<Variant> variants, IReadOnlySet<Key> banned)
    {
        this.banned = banned;
        var checks = variants.SelectMany(variant => variant.Tests).SelectMany(test => test.Checks);
        foreach (var (literal, count) in checks.Select(check => check.Literal).OfType<Pattern>().CountBy(one => one))
        {
            for (var end = (int)KeyKind.Long; end <= Math.Min(literal.Length, MostEnd); end++)
            {
                var window = Key.WindowOf(literal.Bytes.AsSpan(0, end));
                CollectionsMarshal.GetValueRefOrAddDefault(holders, window, out _) += count;
            }
        }
    }

    /// <summary>Null if it has no literal that makes a key.</summary>
    public Trigger? For(Variant variant) =>
        (from test in variant.Tests
         from check in test.Checks
         where check.IsWantedLiteral
         from option in Options(variant.Guard, test, check)
         where !option.Trigger.Keys.Exists(banned.Contains)
         orderby option.Cost
         select option.Trigger).FirstOrDefault();

    /// <summary>
    /// A header's value is sought in the whole head, where its name stands before it and a line break behind it. So
    /// an agent that starts with <c>Agent</c> gets the key <c>t: agent</c>, which not every request has.
    /// </summary>
    private static byte[] InContext(Guard guard, TableTest test, TableCheck check)
    {
        var side = guard.Takes(Facts.ToServer) ? FlowState.ToServer : FlowState.ToClient;
        var name = BufferMap.Headers.FirstOrDefault(one => one.Buffer == test.Buffer && one.Sides.HasFlag(side)).Name;
        var isValue = name is not null && test.Buffer != Buffer.RawHost;
        var (starts, ends) = (check.Places.Last == 0, check.Form.HasFlag(CheckForm.AtEnd));
        var isAll = test.Longest == check.Size;
        return
        [
            .. Encoding.ASCII.GetBytes(isValue && (starts || isAll) ? $"{name}: " : ""),
            .. check.Literal!.Bytes,
            .. isValue && (ends || isAll) ? "\r\n"u8 : [],
        ];
    }

    /// <summary>The best key of each kind in a literal.</summary>
    private IEnumerable<(Trigger Trigger, double Cost)> Options(Guard guard, TableTest test, TableCheck check)
    {
        var (bytes, isRaw) = (InContext(guard, test, check), test.Buffer < Buffer.Name);
        var (echoes, reach) = (Commonness.Echoes(bytes), isRaw ? PacketBytes : FieldBytes);
        var (first, last) = check.Places;
        var wholeHits = Commonness.Of(bytes, echoes) * Math.Clamp(last + 1 - first, 1, reach);
        int[] salts = [.. SaltsOf(guard, test.Buffer)];
        foreach (var kind in Key.Kinds.Where(kind => kind == KeyKind.Long || bytes.Length < 2 * (int)KeyKind.Long))
        {
            var length = kind == KeyKind.Short && isRaw && (bytes.Length, last) == (1, 0) ? 1 : (int)kind;
            var ends = Enumerable.Range(length, Math.Max(Math.Min(bytes.Length, MostEnd) + 1 - length, 0));
            foreach (var (end, hits) in ends.Select(end => (end, hits: HitsOf(end))).OrderBy(one => one.hits).Take(2))
            {
                var window = Key.WindowOf(bytes.AsSpan(end - length, length));
                List<Key> keys = [.. salts.SelectMany(_ => PlacesOf(end), (salt, at) => Key.In(window, kind, salt, at))];
                var cost = (hits + (LiteralCost * wholeHits)) / (check.IsMarked ? TrustInMarks : 1);
                yield return (new(test, check, end, keys, hits), cost + (length <= 2 ? keys.Count * ShortKeyCost : 0));
            }

            bool IsPlaced(int end) => kind == KeyKind.Short && isRaw && last + end - 1 < Key.Beyond;

            // A later segment counts its places anew, so a key that is far from the start may be at any.
            IEnumerable<int> PlacesOf(int end) => kind != KeyKind.Short || !isRaw ? [Key.Beyond]
                : IsPlaced(end) ? Enumerable.Range((int)first + end - 1, (int)Math.Max(last + 1 - first, 0))
                : Enumerable.Range(0, Key.Beyond + 1);

            double HitsOf(int end)
            {
                var piece = (end - length)..end;
                var chance = Commonness.Of(bytes.AsSpan(piece), echoes.AsSpan(piece));
                return IsPlaced(end) ? PlacesOf(end).Sum(at => chance + Commonness.AtPlace(bytes.AsSpan(piece), at))
                    : kind != KeyKind.Long ? chance * reach
                    : chance * reach * Math.Pow(holders.GetValueOrDefault(Key.WindowOf(bytes.AsSpan(piece)), 1), 1.5);
            }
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
