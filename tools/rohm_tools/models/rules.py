"""The wording of a rule, which says on whose authority it stands."""


def datasheet(section: str, text: str) -> str:
    """A rule that the chip's datasheet states, under this heading."""
    return f"{text} [datasheet: {section}]"


def margin(text: str) -> str:
    """A rule that we keep where the datasheet is silent, unclear or less strict."""
    return f"{text} [our own margin]"
