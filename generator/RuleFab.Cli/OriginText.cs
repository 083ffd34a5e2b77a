using System.Text.Json.Nodes;
using RuleFab.Diagnostics;
using RuleFab.Traffic;
using static System.FormattableString;

namespace RuleFab.Cli;

/// <summary>How a result names the file that its packet came from. With no origin, it adds nothing.</summary>
internal static class OriginText
{
    /// <summary>What ends a line for people.</summary>
    public static string Suffix(Origin? origin, long packet) => origin switch
    {
        null => "",
        { IsCapture: true } => Invariant($"  in {PrintableText.Of(origin.File)}, frame {origin.FrameOf(packet)}"),
        _ => $"  in {PrintableText.Of(origin.File)}",
    };

    public static JsonObject WithOrigin(this JsonObject line, Origin? origin, long packet)
    {
        if (origin is not null)
        {
            line["file"] = origin.File;
        }

        if (origin?.FrameOf(packet) is { } frame)
        {
            line["frame"] = frame;
        }

        return line;
    }
}
