"""Lines of numbers, as Fortran programs read and write them."""

import math
import re

_NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[ed][-+]?\d+)?", re.I | re.A)


def number_lines(text: str) -> list[list[float]]:
    """The numbers that begin each line; what follows them is a comment. Lines with none are left out."""
    decimal_commas = len(re.findall(r"\d,\d", text)) > 10 * len(re.findall(r"\d\.\d", text))
    text = text.replace(",", "." if decimal_commas else " ").replace(";", " ").replace("−", "-")
    lines = []
    for line in text.replace("!", " !").split("\n"):
        numbers = []
        for word in line.split():
            if len(word) > 100 or not _NUMBER.fullmatch(word):
                break
            number = float(word.lower().replace("d", "e"))
            if not math.isfinite(number):
                break
            numbers.append(number)
        if numbers:
            lines.append(numbers)
    return lines


def is_count(number: float, minimum: int = 1) -> bool:
    return number >= minimum and number % 1 == 0
