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

    /// <summary>
    /// In hits of a key. A whole literal runs its rule, and far from a stream's start it may give a candidate. A short
    /// key takes memory in each lane.
    /// </summary>
    private const double PlacedLiteralCost = 3, LiteralCost = 30, ShortKeyCost = 1e-3;

    /// <summary>The hits of bytes that one rule holds, however rare they look.</summary>
    private const double FewestHits = 1e-7;

    /// <summary>An author has seen more traffic than the sample holds.</summary>
    private const double TrustInMarks = 64;

    private readonly Dictionary<Pattern, int> holders;
    private readonly Dictionary<ulong, int> windowHolders = [];
    private readonly IReadOnlySet<Key> banned;

    /// <param name="variants">All of the set.</param>
    /// <param name="banned">Keys that a filter could not take.</param>
    public KeyChoice(IEnumerable<Variant> variants, IReadOnlySet<Key> banned)
    {
        this.banned = banned;
        var checks = variants.SelectMany(variant => variant.Tests).SelectMany(test => test.Checks);
        holders = new(checks.Select(check => check.Literal).OfType<Pattern>().CountBy(literal => literal));
        foreach (var (literal, count) in holders)
        {
            for (var end = (int)KeyKind.Long; end <= Math.Min(literal.Length, MostEnd); end++)
            {
                var window = Key.WindowOf(literal.Bytes.AsSpan(0, end));
                CollectionsMarshal.GetValueRefOrAddDefault(windowHolders, window, out _) += count;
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
    /// What the search meets around a literal at the edge of a field. It starts with zeros in its window, a name stands
    /// between a dot and a zero, and a header's value is sought in the whole head. So an agent that starts with
    /// <c>Agent</c> gets the key <c>t: agent</c>, which not every request has.
    /// </summary>
    private static (string Before, string Behind) ContextOf(Guard guard, TableTest test, TableCheck check)
    {
        const string Zeros = "\0\0\0\0\0\0\0";
        var side = guard.Takes(Facts.ToServer) ? FlowState.ToServer : FlowState.ToClient;
        var name = BufferMap.Headers.FirstOrDefault(one => one.Buffer == test.Buffer && one.Sides.HasFlag(side)).Name;
        var (before, behind) = test.Buffer switch
        {
            Buffer.Name => (test.Form.HasFlag(TestForm.DotPrefix) ? Zeros : $"{Zeros}.", "\0"),
            Buffer.Start or Buffer.Line or Buffer.FirstWord or (>= Buffer.Names and <= Buffer.SnortBody) => (Zeros, ""),
            > Buffer.Line when name is not null => ($"{name}: ", "\r\n"),
            _ => ("", ""),
        };
        var isAll = test.Longest == check.Size;
        var (starts, ends) = (isAll || check.Places.Last == 0, isAll || check.Form.HasFlag(CheckForm.AtEnd));
        return (starts ? before : "", ends ? behind : "");
    }

    /// <summary>A shorter key hits wherever a longer one does, unless it has its place.</summary>
    private static bool Suits(KeyKind kind, int length, bool hasPlace) =>
        kind == KeyKind.Long || length < 2 * (int)kind || (kind == KeyKind.Short && hasPlace);

    private static double HitsByHolders(int count) => FewestHits * count * count;

    /// <summary>The best keys of each kind in a literal.</summary>
    private IEnumerable<(Trigger Trigger, double Cost)> Options(Guard guard, TableTest test, TableCheck check)
    {
        var ((before, behind), (first, last)) = (ContextOf(guard, test, check), check.Places);
        byte[] bytes =
            [.. Encoding.ASCII.GetBytes(before), .. check.Literal!.Bytes, .. Encoding.ASCII.GetBytes(behind)];
        var (isRaw, isTcp) = (test.Buffer < Buffer.Name, guard.Takes(Facts.Tcp));
        var (echoes, reach) = (Commonness.Echoes(bytes), isRaw ? PacketBytes : FieldBytes);
        var wholeHits = (Commonness.Of(bytes, echoes) * Math.Clamp(last + 1 - first, 1, reach))
            + (isRaw ? Commonness.AtPlace(bytes, (int)first, isTcp) : 0) + HitsByHolders(holders[check.Literal]);
        var trust = check.IsMarked ? Math.Min(check.Size * check.Size, TrustInMarks) : 1;
        int[] salts = [.. SaltsOf(guard, test.Buffer)];
        foreach (var kind in Key.Kinds.Where(kind => Suits(kind, bytes.Length, isRaw && last < Key.Beyond)))
        {
            var length = kind == KeyKind.Short && isRaw && (bytes.Length, last) == (1, 0) ? 1 : (int)kind;
            var ends = Between(Math.Max(length, before.Length + 1), Math.Min(bytes.Length, MostEnd));
            foreach (var (end, hits) in ends.Select(end => (end, hits: HitsOf(end))).OrderBy(one => one.hits).Take(2))
            {
                var window = Key.WindowOf(bytes.AsSpan(end - length, length));
                List<Key> keys = [.. from salt in salts from at in PlacesOf(end) select Key.In(window, kind, salt, at)];
                var cost = (hits + (wholeHits * (last < Key.Beyond ? PlacedLiteralCost : LiteralCost))) / trust;
                yield return (new(test, check, end, keys, hits), cost + (length <= 2 ? keys.Count * ShortKeyCost : 0));
            }

            bool IsPlaced(int end) => kind == KeyKind.Short && isRaw && last + end - 1 < Key.Beyond;

            // A later segment counts its places anew, so in a stream a key that is far from the start may be at any.
            IEnumerable<int> PlacesOf(int end) => kind != KeyKind.Short || !isRaw ? [Key.Beyond]
                : IsPlaced(end) ? Between((int)first + end - 1, (int)last + end - 1)
                : test.Form.HasFlag(TestForm.Whole) ? Between((int)Math.Min(first + end - 1, Key.Beyond), Key.Beyond)
                : Between(0, Key.Beyond);

            double HitsOf(int end)
            {
                var piece = (end - length)..end;
                var chance = Commonness.Of(bytes.AsSpan(piece), echoes.AsSpan(piece));
                var window = Key.WindowOf(bytes.AsSpan(piece));
                var count = kind == KeyKind.Long ? windowHolders.GetValueOrDefault(window) : 0;
                return IsPlaced(end)
                    ? PlacesOf(end).Sum(at => chance + Commonness.AtPlace(bytes.AsSpan(piece), at + 1 - length, isTcp))
                    : (chance * reach) + HitsByHolders(count);
            }
        }

        static IEnumerable<int> Between(int low, int high) => Enumerable.Range(low, Math.Max(high + 1 - low, 0));
    }

    private static IEnumerable<int> SaltsOf(Guard guard, Buffer buffer) => buffer switch
    {
        Buffer.FirstWord => [(int)buffer],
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
