"""The two-sample estimators that carcass and genetic studies share."""


def chapman(marks: float, captures: float, recaptures: float) -> tuple[float, float]:
    """Abundance and its variance when the second sample is drawn without replacement.

    N = (M + 1)(C + 1) / (R + 1) − 1
    v = (M + 1)(C + 1)(M − R)(C − R) / ((R + 1)²(R + 2))
    """
    scaled = (marks + 1) * (captures + 1) / (recaptures + 1)
    unseen = (marks - recaptures) * (captures - recaptures)
    return scaled - 1, scaled * unseen / ((recaptures + 1) * (recaptures + 2))


def bailey(marks: float, captures: float, recaptures: float) -> tuple[float, float]:
    """Abundance and its variance when the second sample is drawn with replacement.

    N = M(C + 1) / (R + 1)
    v = M²(C + 1)(C − R) / ((R + 1)²(R + 2))
    """
    abundance = marks * (captures + 1) / (recaptures + 1)
    variance = abundance * marks * (captures - recaptures) / ((recaptures + 1) * (recaptures + 2))
    return abundance, variance
