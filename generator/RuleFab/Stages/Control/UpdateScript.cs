using System.Text;

namespace RuleFab.Stages.Control;

/// <summary>
/// The list of register accesses in an update's folder: a line of <c>LETTER ADDRESS VALUE</c> for each.
/// </summary>
internal static class UpdateScript
{
    public const string FileName = "update/writes.txt";

    /// <summary>The list that fills tables after configuration, and all lists that a testbench sends.</summary>
    public const string LoadFile = "update/load.txt", BenchFile = "tb/updates.txt";

    /// <summary>Ends a list in that file which is no update.</summary>
    public const string EndOfLoad = "x 000 00000001";

    /// <summary>
    /// The first line holds a 32-bit FNV-1a hash of the others' fields, so a damaged list is never sent.
    /// </summary>
    public static string Of(LiveUpdate update)
    {
        var checksum = update.Steps
            .SelectMany(step => new[] { (uint)step.Action, step.Register.Address, step.Value })
            .Aggregate(0x811c9dc5, (hash, field) => (hash ^ field) * 0x01000193);
        var text = new StringBuilder($"c 000 {checksum:x8}\n");
        foreach (var step in update.Steps)
        {
            text.Append(null, $"{(char)step.Action} {step.Register.Address:x3} {step.Value:x8}\n");
        }

        return text.ToString();
    }
}
