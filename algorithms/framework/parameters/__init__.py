"""The parameters that algorithms share: a name means the same in each one that has it."""

from .analysis import ANALYSIS_PARAMETERS
from .site import SITE_PARAMETERS

PARAMETERS = {parameter.name: parameter for parameter in SITE_PARAMETERS + ANALYSIS_PARAMETERS}
