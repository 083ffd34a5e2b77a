using RuleFab.Rtl.Costs;
using RuleFab.Rtl.Structure;
using RuleFab.Stages.Descriptions;

namespace RuleFab.Stages.Control;

/// <summary>
/// The port through which a host writes the tables of later stages. Each packet takes a phase along, and so keeps the
/// tables of its first beat. On the way out, the phase becomes the epoch of the packet's results.
/// </summary>
internal sealed record ControlStage : Stage
{
    public const string Bus = "s_axil";

    /// <summary>The field of the tag that says which choice of tables holds for a packet.</summary>
    public const string Phase = "phase";

    public override bool IsIn(Blueprint core) => core.Revision is not null;

    public override string? FaultIn(IStoredParts stored) => stored switch
    {
        { Control.IsSound: false } or { Control: not null, Output.Epoch: null } => "its control part is not whole",
        { Update: { } update } when !update.LeadsTo(stored.Control) => "its epochs are not whole",
        _ => null,
    };

    public override IEnumerable<StageTraits> TraitsIn(IStoredParts stored) => stored.Control is null
        ? []
        : [new() { TagBits = 1, Claims = [Claim.Control, Claim.EpochHolds], Harness = "stages/control/proof.v" }];

    public override BeatStream Connect(CoreBuilder core, BeatStream input, LaterStages later)
    {
        var top = core.Top;
        var load = LiveUpdate.FirstLoad(core.Plan.Revision!);
        var view = new ControlView(core.Plan.Revision!, core.Plan.Update)
        {
            First = load?.From ?? core.Plan.Revision!,
            Effect = core.Plan.UpdateEffect,
            Yields = core.Crowded is not null,
        };
        var choiceBits = core.Plan.Revision!.Hardware.ChoiceBits;
        top.Ports.AddRange(view.Ports);
        core.LoadBus.AddRange(
        [
            top.NewWire("choice0", choiceBits), top.NewWire("choice1", choiceBits), top.NewWire("choice", choiceBits),
            top.NewWire("load_enable", null), top.NewWire("load_address", 32), top.NewWire("load_data", 32),
        ]);
        var phased = top.NewSignal("phased", StreamSignal.Of("tag", input.Tag.With(Phase, 1)));

        var results = later(input.With(phased));
        var flags = results["flags"].Layout;
        var dated = flags.With("epoch", RegisterMap.EpochBits, "the epoch of the rules");
        var tag = top.NewSignal("dated", StreamSignal.Of("tag", results.Tag.Without(Phase)));
        var user = top.NewSignal("dated", StreamSignal.Of("flags", dated));
        core.Place(
            new("stages/control/control", view),
            new()
            {
                ["TAG_BITS"] = input.Tag.Bits,
                ["FLAG_BITS"] = flags.Bits,
                ["CHOICE_BITS"] = choiceBits,
                ["EPOCH_BITS"] = RegisterMap.EpochBits,
            },
            [
                .. view.Ports.Select(Connection.To),
                new("in_id", input["tag"].Tap), .. input.With(phased).Watch("in", "last valid ready tag"),
                .. results.Watch("out", "tag flags last valid ready"),
                new("out_id", tag.Tap), new("out_user", user.Tap),
                .. Connection.ToAny(core.Crowded), .. core.LoadBus.Select(Connection.To),
            ]);
        core.Cost(_ => [new("Control port", new AreaEstimate(200, 260))]);

        core.Manual.More.Add(core.Text("stages/control/manual.md", view));
        core.Manual.Registers.Add(core.Text("stages/control/registers.md", view));
        core.Manifest.Control = () => ManifestControl.Of(core.Plan.Revision);
        if (load is not null)
        {
            core.AddFile(UpdateScript.LoadFile, FileRole.Table, () => UpdateScript.Of(load));
            core.AddFile(
                UpdateScript.BenchFile, FileRole.Vectors, () => $"{UpdateScript.Of(load)}{UpdateScript.EndOfLoad}\n");
            core.Manual.Setup.Add(core.Text("stages/control/load.md", new { File = UpdateScript.LoadFile }));
        }

        if (core.Plan.Update is { } update)
        {
            core.Manifest.Update = () => ManifestUpdate.Of(update);
            core.AddFile(UpdateScript.FileName, FileRole.Update, () => UpdateScript.Of(update));
        }

        return results.With(tag).With(user);
    }
}
