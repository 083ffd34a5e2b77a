using System.Globalization;
using System.Runtime.InteropServices;
using RuleFab.Patterns;
using RuleFab.Stages.RuleTables.Firmware;
using RuleFab.Stages.RuleTables.Formats;
using RuleFab.Stages.RuleTables.Tables;

namespace RuleFab.Stages.RuleTables.Models;

/// <summary>Runs the firmware as a rule processor does, and counts its steps and its cycles.</summary>
internal sealed class ProcessorModel(TableShape shape, Instruction[] program)
{
    /// <summary>What an instruction takes beyond its first cycle, and beyond one for each byte that it reads.</summary>
    public const int LoadCycles = 3, FetchCycles = 7, StreamCycles = 6, SieveCycles = 4;
    public const int DigestCycles = 197, DecimalCycles = 23;

    private readonly ProcessorMemory memory = new(shape);
    private readonly int[] registers = new int[1 << Instruction.RegisterBits];
    private readonly int[] inputs = new int[(int)Input.Outcome + 1];
    private readonly int[] aims = new int[(int)Aim.Digest + 1];
    private Md5Unit md5 = new();
    private TableSet tables = null!;
    private int counter, steps, cycles;

    /// <summary>If it is set, it gets the cycles that each instruction has taken.</summary>
    public long[]? Profile { get; init; }

    public Work Run(Job job, TableSet bank, int choice)
    {
        Begin(job, bank, choice);
        var (reports, budget) = (new List<uint>(), int.MaxValue);
        for (; ; steps++)
        {
            var (at, before) = (counter++, cycles++);
            var (op, place, first, source, second) = program[at];
            var b = source == Source.Constant ? second : source == Source.Register ? registers[second] : inputs[second];
            if (op == Op.Take)
            {
                (steps, budget) = (0, shape.Steps);
            }
            else if (op == Op.EndPacket)
            {
                return new(reports, steps, cycles);
            }
            else if (op == Op.Emit)
            {
                reports.Add((uint)b);
            }
            else if (Execute(op, place, registers[first], b) is { } target)
            {
                (counter, budget) = steps > budget ? (Instruction.Trap, int.MaxValue) : (target, budget);
                cycles++;
            }

            Profile?[at] += cycles - before;
        }
    }

    private void Begin(Job job, TableSet bank, int choice)
    {
        var (text, payload) = (MemoryMap.Text, MemoryMap.Text + job.Packet.Text.Lead);
        int[] values =
        [
            (int)job.Facts, choice, text, text + job.Packet.Text.Bytes.Length,
            payload, payload + job.Packet.PayloadBytes,
            ProcessorMemory.Header, MemoryMap.Marks, MemoryMap.Marks + (sizeof(uint) * job.Marks.Count),
            MemoryMap.State + (job.Row * MemoryMap.StateBytes), MemoryMap.Common + (job.Row * MemoryMap.CommonBytes),
        ];
        values.CopyTo(inputs, (int)Input.Kind);
        memory.Begin(job);
        (tables, cycles) = (bank, 0);
    }

    /// <summary>Gives where it goes on, if that is not the next instruction.</summary>
    private int? Execute(Op op, int place, int a, int b)
    {
        switch (op)
        {
            case >= Op.IfBelow and <= Op.Jump:
                return op == Op.Jump || ((int)op & (a < b ? 1 : a == b ? 2 : 4)) != 0 ? place : null;
            case Op.IfAny or Op.IfNone:
                return (a & b) != 0 == (op == Op.IfAny) ? place : null;
            case Op.Call:
                registers[place] = counter;
                return b;
            case Op.Store8 or Op.Store32:
                memory.Store(a + place, b, op == Op.Store8 ? 1 : 4);
                break;
            case Op.Put or Op.Aim or Op.Fetch or Op.Digest or Op.Decimal:
                cycles += Steer(op, (Aim)place, a, b);
                break;
            default:
                registers[(byte)place] =
                    op >= Op.Span ? Stream(op, place >> Instruction.RegisterBits, a, b) : Compute(op, a, b);
                break;
        }

        return null;
    }

    private int Compute(Op op, int a, int b)
    {
        cycles += op >= Op.Load8 ? LoadCycles : op >= Op.Left ? 1 : 0;
        return op switch
        {
            Op.Move => b,
            Op.Add => a + b,
            Op.Subtract => a - b,
            Op.And => a & b,
            Op.Or => a | b,
            Op.Xor => a ^ b,
            Op.Join => (a << 8) | (byte)b,
            Op.Mix => (int)Key.Mix((uint)(a ^ b)),
            Op.Left => a << b,
            Op.Right => a >>> b,
            _ => memory.Load(a + b, 1 << (op - Op.Load8)),
        };
    }

    /// <summary>Does what changes an input, and gives the further cycles that it takes.</summary>
    private int Steer(Op op, Aim aim, int a, int b)
    {
        switch (op)
        {
            case Op.Put:
                Put(b);
                return 1;
            case Op.Aim:
                aims[(int)aim] = b;
                inputs[(int)Input.Out] = aim == Aim.Out ? b : inputs[(int)Input.Out];
                md5 = aim == Aim.Digest ? new() : md5;
                return 1;
            case Op.Fetch:
                for (var index = 0; index < TableMap.FetchedWords; index++)
                {
                    var word = inputs[(int)Input.Word0 + index] =
                        (int)tables.Image.Words.ElementAtOrDefault(a + b + index);
                    (inputs[2 * index], inputs[(2 * index) + 1]) = ((ushort)word, word >>> 16);
                }

                return FetchCycles;
            case Op.Digest:
                md5.Digest();
                MemoryMarshal.Cast<uint, int>(md5.State).CopyTo(inputs.AsSpan((int)Input.Digest0));
                return DigestCycles;
            default:
                ((ushort)b).ToString(CultureInfo.InvariantCulture).ToList().ForEach(digit => Put(digit));
                return DecimalCycles;
        }
    }

    private void Put(int value) => memory.Store(inputs[(int)Input.Out]++, value, 1);

    /// <summary>Gives the place of the byte at which it stops, or else the end.</summary>
    private int Stream(Op op, int stops, int from, int end)
    {
        var (window, threads, at) = (0UL, 0, from);
        for (; at < end; at++)
        {
            var value = memory.Byte(at);
            window = (window << 8) | AsciiCase.Fold(value);
            (steps, cycles, inputs[(int)Input.Byte]) = (steps + 1, cycles + 1, value);
            if (Stops(op, stops, at, value, window, ref threads))
            {
                break;
            }
        }

        (inputs[(int)Input.Recent], inputs[(int)Input.Earlier]) = ((int)window, (int)(window >> 32));
        cycles += StreamCycles + (op == Op.Sieve ? SieveCycles : 0) - (from < end ? 1 : 0);
        return Math.Min(at, end);
    }

    private bool Stops(Op op, int stops, int at, byte value, ulong window, ref int threads)
    {
        switch (op)
        {
            case Op.Find:
                var literal = MemoryMarshal.AsBytes(inputs.AsSpan((int)Input.Word0, TableMap.FetchedWords));
                var form = aims[(int)Aim.Shape];
                var (last, seen) = (form & 15, (form & (int)CheckForm.NoCase) != 0 ? (byte)window : value);
                threads = (threads << 1) | 1;
                for (var index = 0; index <= last; index++)
                {
                    threads &= literal[index] == seen ? ~0 : ~(1 << index);
                }

                return ((threads >> last) & 1) != 0;
            case Op.Walk:
                return (inputs[(int)Input.Outcome] = Target(value)) != 0;
            case Op.Sieve:
                var hits = 0;
                for (var index = 0; index < Key.Kinds.Length && at >= aims[(int)Aim.From]; index++)
                {
                    var key = Key.In(window, Key.Kinds[index], aims[(int)Aim.Salt], at - aims[(int)Aim.Base]);
                    hits |= tables.Narrow[index].Passes(key) ? (int)key.Kind : 0;
                }

                return (inputs[(int)Input.Outcome] = hits) != 0;
            case Op.Absorb:
                md5.Absorb(value);
                return false;
            case var _ when MemoryMap.Classes[stops].Stops.Contains(value):
                return true;
            case Op.Copy or Op.Lower:
                Put(op == Op.Lower ? (byte)window : value);
                return false;
            default:
                return false;
        }
    }

    /// <summary>Of the DFA's state that was fetched.</summary>
    private int Target(byte value)
    {
        var form = (StateForm)inputs[(int)Input.Half1];
        value = form.HasFlag(StateForm.Folds) ? AsciiCase.Fold(value) : value;
        foreach (var range in inputs.AsSpan((int)Input.Word1, (int)form & 3))
        {
            if (value >= (byte)range && value <= (byte)(range >> 8))
            {
                return range >>> 16;
            }
        }

        return inputs[(int)Input.Half0] | (form.HasFlag(StateForm.Continues) ? 1 << 16 : 0);
    }
}
