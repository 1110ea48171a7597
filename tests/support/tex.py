"""Does the arithmetic on a line of working, as a student with a calculator would."""

import math
import re


def evaluate(tex):
    text = re.sub(r"\\left\|", "abs(", tex).replace(r"\right|", ")")
    text = re.sub(r"\\left|\\right|\\,", "", text)
    text = re.sub(r"([\d.]+) \\times 10\^\{(-?\d+)\}", r"\1e\2", text)
    text = text.replace("}{", ")/(")
    while (start := text.find(r"\frac{")) >= 0:
        depth, end = 0, start + 5
        while True:  # to the bracket that closes the denominator
            depth += (text[end] in "{([") - (text[end] in "})]")
            if depth == 0 and text[end] == "}":
                break
            end += 1
        text = f"{text[:start]}(({text[start + 6 : end]})){text[end + 1 :]}"
    text = text.translate(str.maketrans("{}[]", "()()")).replace("^", "**").replace(r"\times", "*")
    return eval(text.replace("\\", ""), {"pi": math.pi, "ln": math.log})
