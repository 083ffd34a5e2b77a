using RuleFab.Diagnostics;
using RuleFab.Traffic.Flows;
using RuleFab.Traffic.Inputs;

namespace RuleFab.Traffic;

/// <summary>Captures and plain files as packets.</summary>
internal static class TrafficFiles
{
    /// <summary>
    /// Checks all the files now, and gives their packets as they are asked for, numbered on from 1. The packets can be
    /// enumerated again, unless they come from a pipe.
    /// </summary>
    /// <param name="paths">Captures, archives of them, other files, folders and pipes.</param>
    /// <param name="warn">Is called while packets are enumerated.</param>
    /// <param name="standardInput">What the path <c>-</c> stands for.</param>
    /// <param name="progress">Is told the share that is done after each packet, if the sizes are known.</param>
    /// <exception cref="BadInputException">Here for a file's start, and while enumerating for later damage.</exception>
    public static IEnumerable<Packet> Read(
        IEnumerable<string> paths,
        Action<Diagnostic> warn,
        Stream? standardInput = null,
        Action<double>? progress = null) => Packets(new InputList(paths, standardInput), warn, progress);

    private static IEnumerable<Packet> Packets(InputList list, Action<Diagnostic> warn, Action<double>? progress)
    {
        using var warnings = new WarningLimit(warn);
        foreach (var warning in list.Warnings)
        {
            warnings.Add(warning);
        }

        var inputs = list.Files;
        var totalBytes = inputs.All(input => input.Length is not null) ? inputs.Sum(input => input.Length ?? 0) : 0;
        long packets = 0, bytesDone = 0;

        // Tunnels vary their source ports, and must not crowd out the flows that they carry.
        var (flows, tunnels) = (new FlowTracker(), new FlowTracker());
        foreach (var input in inputs)
        {
            foreach (var (packet, position) in input.Read(packets + 1, isOnly: inputs.Count == 1, warnings.Add))
            {
                packets++;
                yield return packet.Header is not { } header ? packet : packet with
                {
                    Header = flows.Follow(header),
                    OuterHeaders = packet.OuterHeaders.IsEmpty ? [] : [.. packet.OuterHeaders.Select(tunnels.Follow)],
                };
                if (totalBytes > 0)
                {
                    progress?.Invoke(Math.Min(1, (double)(bytesDone + position) / totalBytes));
                }
            }

            bytesDone += input.Length ?? 0;
        }
    }
}
