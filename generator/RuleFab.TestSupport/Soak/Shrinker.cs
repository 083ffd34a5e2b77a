using RuleFab.Traffic;

namespace RuleFab.TestSupport.Soak;

/// <summary>Takes from a failing configuration whatever it still fails without.</summary>
internal sealed class Shrinker(SoakCase failing, Func<SoakCase, Task<bool>> fails)
{
    /// <summary>A fault that hangs a wide core can take seconds for each.</summary>
    private const int MostTries = 150;

    private SoakCase smallest = failing;
    private int tries;

    public async Task<SoakCase> ShrinkAsync()
    {
        for (SoakCase? before = null; !ReferenceEquals(before, smallest);)
        {
            before = smallest;
            await DropAsync(one => one.Simulators, (one, rest) => one with { Simulators = rest });
            await DropAsync(one => one.NextRules, (one, rest) => one with { NextRules = rest });
            await DropAsync(one => one.Rules, (one, rest) => one with { Rules = rest });
            await DropAsync(one => one.Options, (one, rest) => one with { Options = rest });
            await DropAsync(one => one.Traffic ?? [], (one, rest) => one with { Traffic = rest });
            _ = smallest.StallSeed != 0 && await TryAsync(smallest with { StallSeed = 0 });
            for (var index = 0; index < smallest.Traffic?.Length; index++)
            {
                await ShortenAsync(index);
            }
        }

        return smallest;
    }

    /// <summary>Tries to leave out runs of items, from all of them down to single ones.</summary>
    private async Task DropAsync<T>(
        Func<SoakCase, ImmutableArray<T>> items, Func<SoakCase, ImmutableArray<T>, SoakCase> with)
    {
        for (var run = items(smallest).Length; run > 0; run /= 2)
        {
            for (var start = 0; start + run <= items(smallest).Length;)
            {
                start += await TryAsync(with(smallest, items(smallest).RemoveRange(start, run))) ? 0 : run;
            }
        }
    }

    private async Task ShortenAsync(int index)
    {
        Transfer Packet() => smallest.Traffic!.Value[index];
        Task<bool> TryWithAsync(ReadOnlyMemory<byte> bytes) => TryAsync(
            smallest with { Traffic = smallest.Traffic!.Value.SetItem(index, Packet() with { Bytes = bytes }) });

        for (var run = Packet().Bytes.Length / 2; run > 0; run = Math.Min(run / 2, Packet().Bytes.Length))
        {
            _ = await TryWithAsync(Packet().Bytes[..^run]) || await TryWithAsync(Packet().Bytes[run..]);
        }
    }

    private async Task<bool> TryAsync(SoakCase smaller)
    {
        var stillFails = smaller is { Simulators.IsEmpty: false, Rules.IsEmpty: false }
            && smaller.Traffic?.Any(transfer => transfer.Ending != Ending.Reset) != false
            && tries++ < MostTries
            && await fails(smaller);
        smallest = stillFails ? smaller : smallest;
        return stillFails;
    }
}
