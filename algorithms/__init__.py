"""The Processing algorithms: parameters in, the engine called, layers out."""
