using System.Globalization;
using Scriban;
using Scriban.Runtime;
using Scriban.Syntax;

namespace RuleFab.Rtl.Views;

/// <summary>
/// Serves <c>wrap each_net STAMPS ... end</c>, which does what a loop over <c>net</c> would. Its body runs only once
/// for each form, so it must read no variable that changes, but <c>net</c>.
/// </summary>
internal sealed class Stamper : IScriptCustomFunction
{
    private readonly Dictionary<ScriptBlockStatement, Dictionary<NetView, Piece[]>> rendered = [];

    public int RequiredParameterCount => 1;

    public int ParameterCount => 1;

    public ScriptVarParamKind VarParamKind => ScriptVarParamKind.None;

    public Type ReturnType => typeof(void);

    public ScriptParameterInfo GetParameterInfo(int index) => new(typeof(object), "stamps");

    public object? Invoke(
        TemplateContext context, ScriptNode? callerContext, ScriptArray arguments, ScriptBlockStatement? blockStatement)
    {
        ArgumentNullException.ThrowIfNull(blockStatement);
        var forms = rendered.TryGetValue(blockStatement, out var known) ? known : rendered[blockStatement] = [];
        foreach (var (form, texts) in (List<Stamp>)arguments[0]!)
        {
            if (!forms.TryGetValue(form, out var pieces))
            {
                forms[form] = pieces = Render(context, blockStatement, form);
            }

            foreach (var piece in pieces)
            {
                context.Output.Write(piece.Text ?? texts[piece.Blank]);
            }
        }

        return null;
    }

    public ValueTask<object?> InvokeAsync(
        TemplateContext context, ScriptNode? callerContext, ScriptArray arguments, ScriptBlockStatement? blockStatement)
        => new(Invoke(context, callerContext, arguments, blockStatement));

    private static Piece[] Render(TemplateContext context, ScriptBlockStatement body, NetView form)
    {
        context.PushGlobal(new ScriptObject { ["net"] = form });
        context.PushOutput();
        context.Evaluate(body);
        var text = context.PopOutput().ToString()!;
        context.PopGlobal();
        return
        [
            .. text.Split(Stamp.Mark).Select((piece, index) =>
                index % 2 == 0 ? new Piece(piece) : new Piece(null, int.Parse(piece, CultureInfo.InvariantCulture))),
        ];
    }

    /// <summary>Fixed text, or else a blank.</summary>
    private sealed record Piece(string? Text, int Blank = 0);
}
