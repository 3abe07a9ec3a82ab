"""The solver's insides. Nothing here is public: call `matching.solve`."""
