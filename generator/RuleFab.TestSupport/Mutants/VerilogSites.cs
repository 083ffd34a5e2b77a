namespace RuleFab.TestSupport.Mutants;

internal enum SiteKind
{
    /// <summary>What is assigned to a net, or given to a port.</summary>
    Value,

    /// <summary>The same in an <c>always</c> block or a function, where the whole statement can be left out.</summary>
    Statement,

    Condition,
}

/// <summary>An expression that is evaluated while the hardware runs.</summary>
/// <param name="Kind">Its use.</param>
/// <param name="Tokens">The expression.</param>
/// <param name="Start">Where its statement starts in the source.</param>
/// <param name="End">Where that ends.</param>
internal sealed record Site(SiteKind Kind, List<VerilogToken> Tokens, int Start, int End);

/// <summary>Finds the sites of a module. It reads only as much Verilog as the templates write.</summary>
internal sealed class VerilogSites
{
    private readonly List<VerilogToken> tokens;
    private readonly List<Site> sites = [];
    private int at;

    private VerilogSites(string source) => tokens = VerilogToken.Read(source);

    private string Next => tokens[at].Text;

    public static List<Site> Of(string source)
    {
        var reader = new VerilogSites(source);
        reader.Until(";");
        while (reader.at < reader.tokens.Count)
        {
            reader.ModuleItem();
        }

        return reader.sites.FindAll(site => !source[site.Start..site.End].Contains("unused", StringComparison.Ordinal));
    }

    private void ModuleItem()
    {
        switch (tokens[at++].Text)
        {
            case "always":
                _ = tokens[++at].Text == "*" ? Until("*") : Bracketed();
                Statement();
                break;
            case "assign" or "wire":
                Assignment(SiteKind.Value);
                break;
            case "function":
                Function();
                break;
            case "#":
                Bracketed();
                break;
            case "." when tokens[at + 1].Text == "(":
                // An expression with an operator can only be an input's.
                at++;
                if (Bracketed() is [var first, .., var last] value && Operators.HasLogic(value))
                {
                    sites.Add(new Site(SiteKind.Value, value, first.Start, last.End));
                }

                break;
        }
    }

    /// <summary>One that gives a constant is left as it is.</summary>
    private void Function()
    {
        var name = Until(";").TakeWhile(token => token.Text != "(").Last().Text;
        var isConstant = tokens.Index().Any(use => use.Item.Text == name
            && tokens.Take(use.Index).Last(t => t.Text is ";" or "localparam").Text == "localparam");
        while (Next != "endfunction" && !isConstant)
        {
            Statement();
        }

        Until("endfunction");
    }

    private void Statement()
    {
        switch (Next)
        {
            case "begin":
                at += tokens[at + 1].Text == ":" ? 3 : 1;
                while (Next != "end")
                {
                    Statement();
                }

                at++;
                break;
            case "if":
                at++;
                var condition = Bracketed();
                sites.Add(new Site(SiteKind.Condition, condition, condition[0].Start, condition[^1].End));
                Statement();
                if (Next == "else")
                {
                    at++;
                    Statement();
                }

                break;
            case "case" or "casez":
                at++;
                for (Bracketed(); Next != "endcase"; Statement())
                {
                    Until(":");
                }

                at++;
                break;
            case "for":
                at++;
                Bracketed();
                Statement();
                break;
            default:
                Assignment(SiteKind.Statement);
                break;
        }
    }

    /// <summary>Or a declaration, which has no site. Commas part those of several nets.</summary>
    private void Assignment(SiteKind kind)
    {
        do
        {
            var statement = Until(";", ",");
            var sign = statement.FindIndex(token => token.Text is "=" or "<=");
            if (sign >= 0)
            {
                sites.Add(new Site(kind, statement[(sign + 1)..], statement[0].Start, tokens[at - 1].End));
            }
        }
        while (tokens[at - 1].Text == ",");
    }

    private List<VerilogToken> Bracketed()
    {
        at++;
        return Until(")");
    }

    /// <summary>The tokens up to the next with such a text that is in no further brackets, which is passed.</summary>
    private List<VerilogToken> Until(params string[] texts)
    {
        var start = at;
        for (var depth = 0; depth > 0 || !texts.Contains(Next); at++)
        {
            depth += tokens[at].Nesting;
        }

        return tokens[start..at++];
    }
}
