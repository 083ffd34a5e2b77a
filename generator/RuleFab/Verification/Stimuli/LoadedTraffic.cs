using RuleFab.CoreFolders.Stored;
using RuleFab.CoreFolders.Vectors;
using RuleFab.Stages.Control;
using RuleFab.Traffic;
using RuleFab.Verification.Simulations;

namespace RuleFab.Verification.Stimuli;

/// <summary>The totals of the traffic that is in a simulation's files.</summary>
/// <param name="Packets">Less those that a reset cuts off.</param>
/// <param name="Bytes">In those packets.</param>
/// <param name="Beats">All that are sent.</param>
/// <param name="WrappedPackets">Those that are too long for the core's offset.</param>
internal sealed record LoadedTraffic(long Packets, long Bytes, long Beats, long WrappedPackets)
{
    private const string ImagesFile = "tb/images.txt";
    private const string EndOfScript = "x 000 00000000";

    /// <inheritdoc cref="TestVectors.PastParser"/>
    public (long Count, long First) PastParser { get; private init; }

    /// <summary>Writes what the testbench reads, and the true matches for the comparison that follows it.</summary>
    public static LoadedTraffic Write(UpdateSchedule schedule, Simulation simulation, CancellationToken cancellation)
    {
        string PathOf(string file) => Path.Combine(simulation.Root, file);
        Directory.CreateDirectory(PathOf("tb"));
        using var stimulus = File.CreateText(PathOf(TestVectors.StimulusFile));
        using var expected = File.CreateText(PathOf(TestVectors.ExpectedFile));
        using var golden = new BinaryWriter(File.Create(PathOf(GoldenSpool.FileName)));
        using var scripts = File.CreateText(PathOf(UpdateScript.BenchFile));
        using var images = File.CreateText(PathOf(ImagesFile));
        var vectors = new TestVectors(simulation.Oracle, stimulus, expected)
        {
            KnowsCodes = simulation.Memory.FailingRead == 0,
        };
        void Add(IEnumerable<Transfer> transfers, long earliestEpoch, long latestEpoch)
        {
            foreach (var truth in transfers.Select(vectors.Add).OfType<Truth>())
            {
                cancellation.ThrowIfCancellationRequested();
                GoldenSpool.Append(golden, new GoldenPacket(truth, earliestEpoch, latestEpoch));
            }
        }

        simulation.Oracle.Reset();
        if (vectors.LoadFirst())
        {
            WriteLines(scripts, File.ReadLines(PathOf(UpdateScript.LoadFile)).Append(UpdateScript.EndOfLoad));
        }

        var (running, epoch) = (simulation.Core, simulation.Core.Epoch);
        Add(schedule.Before, epoch, epoch);
        foreach (var (update, during, after) in schedule.Rounds)
        {
            Settle(simulation.Core, vectors, scripts);
            WriteLines(scripts, update.Script.Append(EndOfScript));
            WriteLines(images, update.Image);
            var next = update.Core.Epoch;
            vectors.StartUpdate();
            Add(during, epoch, next);
            vectors.AwaitUpdate(switches: next != epoch);
            Add(after, next, next);
            (running, epoch) = (update.Core, next);
        }

        if (schedule.ChecksRegisters && running.Revision is { } revision)
        {
            WriteLines(scripts, RegisterCheck.Script(running, revision));
            vectors.CheckRegisters();
        }

        return new LoadedTraffic(vectors.Packets, vectors.Bytes, vectors.Beats, vectors.WrappedPackets)
        {
            PastParser = vectors.PastParser,
        };
    }

    /// <summary>A packet gets its epoch behind the adapters, so an update waits until earlier ones are past.</summary>
    private static void Settle(StoredCore core, TestVectors vectors, TextWriter scripts)
    {
        if (core.Stages.Exists(stage => stage.LosesFrames))
        {
            // No register tells how many are still to come.
            vectors.Reset();
        }
        else if (core.Stages.Exists(stage => stage.IsFollowed))
        {
            WriteLines(scripts, RegisterCheck.AwaitPackets);
            vectors.CheckRegisters();
        }
    }

    private static void WriteLines(TextWriter file, IEnumerable<string> lines)
    {
        foreach (var line in lines)
        {
            file.Write($"{line}\n");
        }
    }
}
