"""What is asked for, in what order, and how the answers become a method's inputs."""

from oilslip_core.methods import takes_spectrum

TYPE_CHECKING = False
if TYPE_CHECKING:
    from oilslip_device.app import App
    from oilslip_device.forms.base import Form
    from oilslip_device.storage.drafts import Draft


def form_of(app: "App", draft: "Draft") -> "Form":
    draft.read_rest()
    if takes_spectrum(draft.heading["method"]):
        from oilslip_device.forms.spectrum import FORMS

        return FORMS[draft.heading["form"]](app, draft)
    from oilslip_device.forms.gc import GcForm

    return GcForm(app, draft)
