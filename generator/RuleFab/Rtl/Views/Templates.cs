using System.Collections.Concurrent;
using System.Globalization;
using Scriban;
using Scriban.Parsing;
using Scriban.Runtime;

namespace RuleFab.Rtl.Views;

/// <summary>Renders the embedded Scriban templates. A model's properties are seen in snake case.</summary>
internal static class Templates
{
    private static readonly ConcurrentDictionary<string, Template> Parsed = new();
    private static readonly EmbeddedLoader Loader = new();

    /// <param name="name">Its path under <c>templates/</c>, less <c>.sbn</c>.</param>
    /// <param name="model">Its properties are the template's variables.</param>
    /// <param name="core">The name of the core that the text is for, which it sees as <c>name</c>.</param>
    public static string Render(string name, object? model, string? core = null)
    {
        var context = NewContext(model ?? new object());
        if (core is not null)
        {
            context.CurrentGlobal!.SetValue("name", core, readOnly: false);
        }

        return Parsed.GetOrAdd(name, Parse).Render(context);
    }

    public static bool Has(string name) => typeof(Templates).Assembly.GetManifestResourceInfo(name) is not null;

    /// <summary>Serves <c>render</c>. A matcher's text is megabytes, so it goes straight to the outer output.</summary>
    private static void RenderInto(TemplateContext outer, string name, object model)
    {
        var context = NewContext(model);
        context.PushOutput(outer.Output);
        context.Evaluate(Parsed.GetOrAdd(name, Parse).Page!);
    }

    private static TemplateContext NewContext(object model)
    {
        // With its default limits, Scriban cuts a large output short in silence.
        var context = new TemplateContext
        {
            LimitToString = 0,
            LoopLimit = 0,
            StrictVariables = true,
            EnableRelaxedMemberAccess = false,
            AutoIndent = false,
            NewLine = "\n",
            TemplateLoader = Loader,
        };
        var variables = new ModelVariables(model);
        variables.Import("render", RenderInto);
        variables["each_net"] = new Stamper();
        context.PushGlobal(variables);
        context.PushCulture(CultureInfo.InvariantCulture);
        return context;
    }

    private static Template Parse(string name) => Template.Parse(Read(name), name);

    private static string Read(string name)
    {
        using var reader = new StreamReader(typeof(Templates).Assembly.GetManifestResourceStream(name)
            ?? throw new InvalidOperationException($"There is no template {name}."));
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    /// <summary>Reads a property when a template first asks for it. Most ask for few, and some are costly.</summary>
    private sealed class ModelVariables(object model) : ScriptObject
    {
        public override bool TryGetValue(TemplateContext? context, SourceSpan span, string member, out object? value)
        {
            if (base.TryGetValue(context, span, member, out value))
            {
                return true;
            }

            if (context?.GetMemberAccessor(model).TryGetValue(context, span, model, member, out value) != true)
            {
                return false;
            }

            SetValue(member, value, readOnly: false);
            return true;
        }
    }

    /// <summary>Serves <c>include</c>.</summary>
    private sealed class EmbeddedLoader : ITemplateLoader
    {
        /// <summary>Scriban would parse an included template again for every file.</summary>
        public string GetPath(TemplateContext context, SourceSpan callerSpan, string templateName)
        {
            context.CachedTemplates.TryAdd(templateName, Parsed.GetOrAdd(templateName, Parse));
            return templateName;
        }

        public string Load(TemplateContext context, SourceSpan callerSpan, string templatePath) => Read(templatePath);

        public ValueTask<string?> LoadAsync(TemplateContext context, SourceSpan callerSpan, string templatePath) =>
            new(Read(templatePath));
    }
}
