using RuleFab.Patterns.Regexes;

namespace RuleFab.Automata.Probes;

/// <summary>
/// Probes for what a plain automaton of a regex cannot tell. The subject starts at the token's cursor. Each is null
/// where the regex is beyond <see cref="Threads"/>, or the probe past its limits.
/// </summary>
internal static class RegexProbes
{
    /// <summary>How long a match may be in doubt. One that can be so for longer mostly can for ever.</summary>
    private const int LongestDoubt = 8;

    /// <summary>Offers every end of every match.</summary>
    /// <param name="regex">The regex.</param>
    /// <param name="searches">
    /// Otherwise a match starts at the cursor, and must not depend on what lies before that.
    /// </param>
    public static Probe? EveryEnd(RegexNode regex, bool searches)
    {
        if (Threads.Of(regex) is not { } program || (program.LooksBack && !searches))
        {
            return null;
        }

        return Build(program, new Token(searches ? "" : program.Entry, searches), (token, symbol) =>
        {
            var (threads, matched) = program.Step(token.With(program), token.Before, symbol, keepsAll: true);
            var after = program.After(symbol);
            return
            [
                .. threads.Select(thread => new TokenStep<Token>(new Token($"{thread}", false, after))),
                .. token.Searching ? [new(token with { Before = after })] : None,
                .. matched ? [new(null)] : None,
            ];
        });
    }

    /// <summary>Offers the token's own cursor if there is no match, which it must know after a bounded time.</summary>
    public static Probe? Misses(RegexNode regex) =>
        Threads.Of(regex) is { StartsAnywhere: false } program ? Misses(program, ages: true) : null;

    /// <summary>Offers some cursor if there is no match, and so can only end a chain.</summary>
    public static Probe? MissesAtLast(RegexNode regex) =>
        Threads.Of(regex) is { } program ? Misses(program, ages: false) : null;

    /// <summary>
    /// Offers the ends of the successive matches that PCRE prefers. Whether a match is the preferred one depends on
    /// later bytes, so a token guesses both ways. If it guesses yes, the threads preferred to that match are doomed:
    /// should one of them match after all, the token dies. The end is offered once they have all failed.
    /// </summary>
    public static Probe? PreferredEnds(RegexNode regex)
    {
        if (regex.MinLength() == 0 || Threads.Of(regex) is not { } program)
        {
            return null;
        }

        var probe = Build(program, new Token("", Searching: true), (token, symbol) => Prefer(program, token, symbol));
        return probe?.Oldest < LongestDoubt ? probe : null;
    }

    private static TokenStep<Token>[] None => [];

    private static Probe? Build(Threads program, Token start, Func<Token, int, IEnumerable<TokenStep<Token>>> step) =>
        ProbeBuilder.Build(start, program.Classes, program.SeesFinalBreak, step);

    private static Probe? Misses(Threads program, bool ages)
    {
        var searches = program.StartsAnywhere;
        return Build(program, new Token(searches ? "" : program.Entry, searches), (token, symbol) =>
        {
            var (threads, matched) = program.Step(token.With(program), token.Before, symbol);
            var isOver = symbol == Symbol.End || (threads == "" && !searches) || token.Age > ProbeBuilder.OldestCursor;
            var next = new Token(Sorted(threads), searches, program.After(symbol)) { Age = ages ? token.Age + 1 : 0 };
            return matched ? [] : [isOver ? new(null, token.Age) : new(next)];
        });
    }

    private static IEnumerable<TokenStep<Token>> Prefer(Threads program, Token token, int symbol)
    {
        var (doomed, guessedWrong) = program.Step(token.Doomed, token.Before, symbol);
        if (guessedWrong)
        {
            yield break;
        }

        if (token.Age > 0)
        {
            yield return Offer(doomed, token.Age);
            yield break;
        }

        var (threads, matched) = program.Step(token.With(program), token.Before, symbol);
        yield return GoOn(threads, token.Searching && !matched, doomed);
        if (matched)
        {
            yield return Offer(doomed + threads, 0);
            yield return GoOn(program.Step(program.Entry, token.Before, symbol).Threads, true, doomed + threads);
        }

        TokenStep<Token> GoOn(string live, bool searching, string dying) =>
            new(new Token(string.Concat(live.Except(dying)), searching, program.After(symbol), Sorted(dying)));

        // An offer at the longest doubt is no true one. It marks the probe as too old.
        TokenStep<Token> Offer(string dying, int age) => dying == "" || age == LongestDoubt
            ? new(null, age)
            : new(new Token("", false, program.After(symbol), Sorted(dying)) { Age = age + 1 });
    }

    private static string Sorted(string threads) => string.Concat(threads.Distinct().Order());

    /// <param name="Live">The threads of the match that it looks for.</param>
    /// <param name="Searching">That match may still start here.</param>
    /// <param name="Before">The last byte, for anchors.</param>
    /// <param name="Doomed">Threads that must not match.</param>
    private sealed record Token(string Live, bool Searching, Before Before = Before.Nothing, string Doomed = "")
    {
        /// <summary>The bytes since the cursor that it will offer.</summary>
        public int Age { get; init; }

        public string With(Threads program) => Searching ? Live + program.Entry : Live;
    }
}
