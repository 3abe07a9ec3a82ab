"""Why a placed case is where it is. `matching` exports the public names."""
