"""Every setting of `salmonrun.toml`, a section a module. The defaults are the reports' values."""

from salmonrun.settings.breeders import BreedersSettings
from salmonrun.settings.carcass import CarcassSettings
from salmonrun.settings.estimates import EstimatesSettings
from salmonrun.settings.genetics import GeneticsSettings
from salmonrun.settings.input import InputSettings
from salmonrun.settings.lab import LabSettings
from salmonrun.settings.live import LiveSettings
from salmonrun.settings.markers import MarkersSettings
from salmonrun.settings.mixed_stock import MixedStockSettings
from salmonrun.settings.pedigree import PedigreeSettings
from salmonrun.settings.redd import ReddSettings
from salmonrun.settings.section import Section
from salmonrun.settings.tags import TagsSettings
from salmonrun.settings.trap import TrapSettings


class Settings(Section):
    """The whole of `salmonrun.toml`."""

    input: InputSettings = InputSettings()
    estimates: EstimatesSettings = EstimatesSettings()
    carcass: CarcassSettings = CarcassSettings()
    lab: LabSettings = LabSettings()
    genetics: GeneticsSettings = GeneticsSettings()
    pedigree: PedigreeSettings = PedigreeSettings()
    breeders: BreedersSettings = BreedersSettings()
    markers: MarkersSettings = MarkersSettings()
    trap: TrapSettings = TrapSettings()
    redd: ReddSettings = ReddSettings()
    live: LiveSettings = LiveSettings()
    tags: TagsSettings = TagsSettings()
    mixed_stock: MixedStockSettings = MixedStockSettings()
