"""Draw the manual's pictures again: python docs/images/draw.py"""

from pathlib import Path

import compliant as cm

HERE = Path(__file__).parent

comparison = cm.compare(cm.geometry.five_bar_magnifier())
comparison.plot(HERE / "magnifier-deviations.png")
comparison.models["solid"].plot_mode(0, HERE / "magnifier-mode.png")
cm.analyze(cm.geometry.hinge(), "plane-stress", loads={"tip.y": 5.0}).plot_stress(HERE / "hinge-stress.png")
