"""BoTorch's default Gaussian process, as both of its peers use it."""

import warnings

import numpy as np
import torch
from botorch.acquisition.analytic import _log_ei_helper
from botorch.models import SingleTaskGP
from botorch.optim.fit import fit_gpytorch_mll_scipy
from gpytorch.mlls import ExactMarginalLogLikelihood
from numpy.typing import NDArray

Array = NDArray[np.float64]

# The kernel and the noise are fitted again each time that the answers have grown by this factor.
GROWTH = 1.5
FITTING_STEPS = 40

torch.set_num_threads(1)
warnings.simplefilter("ignore")


class GaussianProcess:
    def __init__(self) -> None:
        self.fitted_at = 0
        self.settings: dict[str, torch.Tensor] = {}

    def learn(self, inputs: Array, values: list[float]) -> None:
        self.model = SingleTaskGP(torch.tensor(inputs), torch.tensor(values, dtype=torch.float64)[:, None])
        self.model.load_state_dict(self.settings, strict=False)
        if len(values) >= GROWTH * self.fitted_at:
            likelihood = ExactMarginalLogLikelihood(self.model.likelihood, self.model)
            fit_gpytorch_mll_scipy(likelihood, options={"maxiter": FITTING_STEPS})
            self.settings = {name: one.detach().clone() for name, one in self.model.named_parameters()}
            self.fitted_at = len(values)
        self.means = self.mean_at(inputs)

    def mean_at(self, inputs: Array) -> Array:
        with torch.no_grad():
            return np.array(self.model.posterior(torch.tensor(inputs)).mean[:, 0].numpy())

    def improvement_at(self, inputs: Array) -> Array:
        """The logarithm of the expected improvement on the best mean so far."""
        with torch.no_grad():
            # LogExpectedImprovement would copy the training inputs for each candidate.
            posterior = self.model.posterior(torch.tensor(inputs))
            deviation = posterior.variance[:, 0].clamp_min(1e-12).sqrt()
            scaled = (posterior.mean[:, 0] - self.means.max()) / deviation
            return np.array((_log_ei_helper(scaled) + deviation.log()).numpy())
