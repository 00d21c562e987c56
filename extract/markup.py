"""The HTML and LaTeX of a transcription as the plain cell text that the PDF reader gives."""

import html
import re

_SYMBOLS = {
    "alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "eta": "η", "lambda": "λ", "mu": "μ", "pi": "π",
    "rho": "ρ", "sigma": "σ", "phi": "φ", "varphi": "φ", "Delta": "Δ", "Sigma": "Σ", "ell": "l",
    "times": "×", "cdot": "·", "ge": "≥", "geq": "≥", "le": "≤", "leq": "≤", "pm": "±", "infty": "∞",
    "varnothing": "Ø", "emptyset": "Ø", "perp": "⊥", "parallel": "∥", "min": "min", "max": "max",
    "left": "", "right": "", "quad": " ",
}  # fmt: skip
_FONT = re.compile(r"\\(?:text|textrm|textbf|mathrm|mathbf|mathit|operatorname)\s*\{([^{}]*)\}")


def plain_text(marked_up: str) -> str:
    """`$F_{1,Rk}$ in kg/m <sup>3</sup>` becomes `F_{1,Rk} in kg/m^{3}`. LaTeX that it does not know stays as it is."""
    text = re.sub(r"\$+([^$]+)\$+", lambda maths: _from_latex(maths[1]), marked_up)
    text = re.sub(r"<sub>\s*(.*?)\s*</sub>", r"_{\1}", text)
    text = re.sub(r"<sup>\s*(.*?)\s*</sup>", r"^{\1}", text)
    text = re.sub(r"<br\s*/?>", " ", text)
    text = re.sub(r"</?(?:b|i|u|em|strong)>", "", text)
    text = html.unescape(text).replace("\\*", "*").replace("∅", "Ø")
    text = re.sub(r"\s+(?=[_^]\{)", "", text)
    return " ".join(text.split())


def _from_latex(maths: str) -> str:
    text = re.sub(r"\^\{?\\circ\}?", "°", maths)
    text = re.sub(r"\^\{\\wedge\s*", "^{", text)  # an exponent that the page writes with a caret
    text = re.sub(r"([_^])(\\(?:text|mathrm)\{[^{}]*\})", r"\1{\2}", text)
    text = _FONT.sub(r"\1", text)
    text = re.sub(r"\\rm\b\s*", "", text)
    text = re.sub(r"\\([A-Za-z]+)", lambda command: _SYMBOLS.get(command[1], command[0]), text)
    text = re.sub(r"(?<!\\)\\[,;! ]", " ", text)
    return re.sub(r"([_^])([^{\\\s])", r"\1{\2}", text)
