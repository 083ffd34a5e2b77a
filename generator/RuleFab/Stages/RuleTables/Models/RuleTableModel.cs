using RuleFab.Stages.Flows;
using RuleFab.Stages.RuleTables.Firmware;
using RuleFab.Stages.RuleTables.Formats;
using RuleFab.Stages.RuleTables.Tables;

namespace RuleFab.Stages.RuleTables.Models;

/// <summary>What a core of rule tables gives for each packet that the flow stage hands it, since a reset.</summary>
internal sealed class RuleTableModel
{
    private readonly DispatcherModel dispatcher;
    private readonly CollectorModel collector = new();
    private readonly ProcessorModel[] processors;

    /// <param name="shape">The core's sizes.</param>
    /// <param name="flows">Those of its flow stage.</param>
    /// <param name="width">The bytes in a beat.</param>
    /// <param name="profile">If there is one, it gets the cycles of each instruction of the firmware.</param>
    public RuleTableModel(TableShape shape, FlowShape flows, int width, long[]? profile = null)
    {
        var program = FirmwareCompiler.For(shape).Select(one => one.Instruction).ToArray();
        dispatcher = new(shape, flows, width);
        ProcessorModel Next(int _) => new(shape, program) { Profile = profile };
        processors = [.. Enumerable.Range(0, shape.Processors).Select(Next)];
    }

    /// <param name="packet">The next.</param>
    /// <param name="tables">Those of its epoch.</param>
    /// <param name="generation">The count of updates, as far as the core keeps it.</param>
    /// <param name="isShed">That depends on timing, so the model is told.</param>
    public Outcome Inspect(Arrival packet, TableSet tables, int generation, bool isShed = false)
    {
        var job = dispatcher.Dispatch(packet, tables, generation);
        var work = job.IsInspected
            ? processors[job.Processor]
                .Run(job with { Facts = job.Facts | (isShed ? Facts.Shed : 0) }, tables, generation)
            : null;
        var (results, label) = collector.Collect(job, work?.Reports ?? []);
        return new(results, label, job, work);
    }
}
