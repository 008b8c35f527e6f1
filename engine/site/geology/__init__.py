"""The strata and groundwater under each section."""
