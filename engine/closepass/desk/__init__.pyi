from . import requests as requests
from .desk import Desk as Desk
from .preview import ColourChange as ColourChange
