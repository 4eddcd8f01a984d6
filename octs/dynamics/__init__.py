"""Assembly, joints, statics, frequency domain, PTO tuning and time domain.

Private: the public names are those of the top-level `octs` package.
"""
