"""The LASSO coefficients in Table 4 of Ahani and others, on terms that run from 0 to 1."""

LESS, SECONDARY, ADVANCED, UNIVERSITY = (
    f"education:{group}" for group in ("less than secondary", "secondary", "advanced", "university")
)
ECONOMY = 0.939

# Terms → the baseline, then the departures at affiliates C, F, I, K, N, Q and R.
COEFFICIENTS: dict[tuple[str, ...], tuple[float, ...]] = {
    (): (-0.974, -0.289, 1.805, 0.713, 0.208, 0, 0, 0.373),
    ("age",): (0.277, 0, 0, 0, 0.923, 0, 0, 0),
    ("male",): (1.289, 0, 0, -0.055, 0.288, 0, 0, 0),
    ("medical",): (0, 0, -0.647, 0, -0.505, 0.037, -0.207, 0),
    ("case_size",): (0, 0, 0, 0, 0.922, -0.056, 0, 0),
    ("children",): (-1.966, 0, -0.243, 0, 0, -0.295, 0, 0),
    ("single_parent",): (0.438, 0, 0, 0, 0.030, 0.083, -0.832, 0),
    ("conditions",): (-0.417, 0, 0, -0.797, 0, 0, -0.416, 0),
    ("languages",): (0.153, 0, 0, 0, 0.007, 0, 0, 0),
    ("english",): (0.225, 0.183, 0.108, 0.114, 0.208, 0, 0.130, -0.032),
    ("urgent",): (0, -0.334, 0, 0.715, -0.276, 0, 0, 0),
    ("age_squared",): (-2.050, 0, 0, 0, 0, -0.103, 0, 0),
    ("principal",): (0.136, -0.147, 0, -0.021, 0.637, 0.040, 0, 0.642),
    (LESS,): (0, 0, 0, 0.134, 0, 0.125, 0, 0),
    (SECONDARY,): (0.051, -0.318, 0, -0.016, 0, 0, 0, 0.435),
    (ADVANCED,): (0.719, 0, 0, 0, 0, 0, 0, 0),
    (UNIVERSITY,): (0, 0, 1.003, 0, 0, 0.680, 0, 0),
    ("origin:Asia",): (-0.140, 0, 0, 0, 0, 0, 0, 0),
    ("origin:Middle East",): (-0.639, 0, 0, 0, 0, 0, 0, 0),
    ("origin:Other",): (-0.400, 1.236, 0, 0, 0.278, 0, 1.424, 0.613),
    (LESS, "male"): (0.004, 0.390, 0, 0, 0, 0, 0, 0.568),
    (SECONDARY, "male"): (0.120, 0, 0.203, 0, 0, 0.022, 0, 0),
    (ADVANCED, "male"): (0, 0, 0, 0, -0.195, 0, 0, 0),
    (UNIVERSITY, "male"): (0.017, 0, 0, 0, 0, 0, 0, -0.001),
    ("children", "male"): (1.134, 0, 0, -0.218, 0, -0.122, 0, 0),
    ("principal", "male"): (-0.076, 0, 0, -0.367, 0, 0, 0, 0),
    ("single_parent", "male"): (-0.655, 1.105, 0, 0, 0, 0, 0, 0),
    ("conditions", "male"): (0, 0.096, 0, -0.220, 0, 0.213, 0, 0),
}
