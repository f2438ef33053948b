"""What the lectures say about their own random results, each with a check to run after the lecture's cells.

A change to the resampling, ours or NumPy's, could otherwise make a sentence false without a word.
`shown(text)` is the value of the first cell whose code holds `text`.
"""

SHOWN = "def shown(text): return next(Out[i] for i, code in enumerate(In) if text in code and i in Out)"

CLAIMS = {
    2: {"Not one of the 1,000 shuffles": "sizes.max() < storage_needed(nile.values)"},
    3: {
        "from 6% to 18% of independent samples": (
            "shown('sets=1000')[sources[:3]].filter(like='lengths', axis=0).stack()"
            ".agg(['min', 'max']).round().tolist() == [6, 18]"
        ),
        "catches about 79% of these samples, and the test up and down about 51%": (
            "power.table['rate'].round(2).tolist() == [0.51, 0.79]"
        ),
        "about a third of the samples, and the calibrated one about 4%": (
            "0.3 < ties.table['textbook_rate'].item() < 0.37 and round(ties.table['rate'].item(), 2) == 0.04"
        ),
    },
    4: {
        "from about 45 to about 102": (
            "shown('.intervals()')[['low', 'high']].round().values.tolist() == [[45, 102]]"
        ),
        "in 15% of cases": "round(np.mean(simulated < 0), 2) == 0.15",
    },
    5: {
        "whichever verdict you like": (
            "len({iw.chi_square_test(rivers, 'lognormal', bins=k).reject"
            " for k in [8, 10, 16, 18, 24, 26]}) == 2"
        )
    },
    6: {"the calibrated one is 0.006": "round(shown('KSPlotter(rivers').value.p_value, 3) == 0.006"},
    7: {
        "At first every family is rejected": "shown('InputAnalyzer(rivers').value.verdict == 'no_fit'",
        "with one the Pearson V is not rejected": (
            "not iw.analyze(rivers, shift=True).tests['pearson5'].reject"
        ),
        "The first test rejects the right family": (
            "[iw.ks_test(minutes, 'normal', resolution=r).reject for r in (0, 1)] == [True, False]"
        ),
    },
    8: {
        "Two p-values are just under 0.05, and yet those tests pass": (
            "(shown('generator_tests(minstd')['p_value'] < 0.05).sum() == 2"
            " and not iw.generator_tests(minstd).reject"
        )
    },
    10: {
        "wider than the 0.1 that we asked for": "iw.mean_interval(more_sessions).half_width > 0.1",
        "beautifully narrow, and it misses": "not naive.low <= true_mean <= naive.high",
        "several times as wide, and it covers the true mean": (
            "(wide := shown('batch_means')).half_width > 3 * naive.half_width"
            " and wide.low <= true_mean <= wide.high"
        ),
    },
    11: {"About 15% of the splits": "round(iw.compare(old, new, method='permutation').p_value, 2) == 0.15"},
    12: {
        "Neither independence nor the gamma distribution is rejected": (
            "(analysis.verdict, service.family) == ('fits', 'gamma')"
        ),
        "One extra hour is not enough, in either half of the rush, but two are": (
            "(shown('clerk-hours')['high'] < 5).tolist() == [False, False, False, True, True]"
        ),
        "from about 22 a day to about 2": (
            "shown('clerk-hours')['long waits'].iloc[[0, 3]].round().tolist() == [22, 2]"
        ),
    },
}
