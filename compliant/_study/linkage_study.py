"""What the studies of a linkage have in common."""

from typing import Annotated

from compliant._linkage.description import Linkage
from compliant._study.fields import measured_in, read_by
from compliant._study.keys import under
from compliant._study.linkage import LinkageRecipe, read_linkage
from compliant._study.study import Study

Speed = Annotated[float, measured_in("rad/s")]
Gravity = Annotated[float, measured_in("m/s^2")]


class LinkageStudy(Study):
    linkage: Annotated[LinkageRecipe, read_by(read_linkage)]

    def built(self) -> Linkage:
        with under("linkage"):
            return self.linkage.build()
