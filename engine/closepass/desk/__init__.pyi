from . import requests as requests
from .desk import ColourChange as ColourChange
from .desk import Desk as Desk
