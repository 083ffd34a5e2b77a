using RuleFab.Rtl;

namespace RuleFab.Engines.BitSplit;

/// <summary>
/// All of the hardware that the rules decide, and that no update can change. Rule modules are numbered from 1,
/// larger before smaller and coded before others, and the replacement module is number 0. The choice is the number of
/// the module that is out of use.
/// </summary>
/// <param name="Settings">Those that it was generated with.</param>
/// <param name="Modules">The rule modules, without the replacement.</param>
/// <param name="SpareModules">How many of them <see cref="BitSplitSettings.Spare"/> added.</param>
internal sealed record Geometry(BitSplitSettings Settings, ImmutableArray<ModuleShape> Modules, int SpareModules)
{
    /// <summary>Some thousands of modules are more than any FPGA holds, however small their tables are.</summary>
    public const int MaxModules = 1 << 14;

    private const string SpareKey = "spare_modules";

    /// <summary>It is as large as any module and has vectors, so it can stand in for each.</summary>
    public ModuleShape Replacement { get; } = Modules[0] with { IsCoded = false };

    public int ChoiceBits => Bits.For(Modules.Length);

    public int CodeBits => ChoiceBits + Replacement.SlotBits;

    public long TableBits => Replacement.TableBits + Modules.Sum(module => module.TableBits);

    public Loadable Loadable => Loadable.Of(
        Modules.CountBy(KeyOf).Select(kind => (kind.Key, kind.Value)).Append((SpareKey, SpareModules)), ChoiceBits);

    /// <summary>The inverse of <see cref="Loadable"/>, for sizes from a manifest.</summary>
    public static Geometry Read(Loadable hardware, BitSplitSettings settings)
    {
        var ordinary = ModuleShape.Of(settings);
        int Count(string key) => (int)Math.Clamp(hardware.Geometry.GetValueOrDefault(key), 0, MaxModules);
        ImmutableArray<ModuleShape> modules =
        [
            .. from halvings in Enumerable.Range(0, Bits.For(BitSplitSettings.MaxStates - 1))
               let withVectors = ordinary with { States = BitSplitSettings.MaxStates >> halvings }
               from shape in new[] { withVectors with { IsCoded = true }, withVectors }
               where !shape.IsCoded || shape.CanBeCoded
               from module in Enumerable.Repeat(shape, Count(KeyOf(shape)))
               select module,
        ];
        var geometry = modules.Length > Count(SpareKey) ? new Geometry(settings, modules, Count(SpareKey)) : null;
        return geometry is { Modules.Length: <= MaxModules, TableBits: <= HardwareLimits.TableBits }
            && (hardware.ChoiceBits, hardware.Choice) == (geometry.ChoiceBits, 0)
            && hardware.Geometry.ToHashSet().SetEquals(geometry.Loadable.Geometry)
                ? geometry
                : throw Loadable.Damaged("its geometry is not that of a bit-split core");
    }

    /// <summary>A code is a module's number and a slot, so it is never 0.</summary>
    public int Code(int number, int slot) => (number << Replacement.SlotBits) | slot;

    public int NumberOf(int code) => code >> Replacement.SlotBits;

    private static string KeyOf(ModuleShape shape) =>
        $"{(shape.IsCoded ? "coded" : "vector")}_modules_of_{shape.States}_states";
}
