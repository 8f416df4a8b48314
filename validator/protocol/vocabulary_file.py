"""The format of a language's vocabulary, a file in rules/vocabulary/."""

from validator.protocol.fields import FormatVersion, Section, Text


class VocabularyFile(Section):
    """The words of one language that matter for reading a file."""

    format: FormatVersion
    """The version of this format: 1."""
    joins_words: bool = False
    """Whether the language writes compounds as one word, so that known words are also looked for inside others."""
    words: dict[Text, Text]
    """For each key of en.yaml, or several of them: its words and phrases, parted by commas. A * stands for any ending.
    Case and accents do not matter."""
