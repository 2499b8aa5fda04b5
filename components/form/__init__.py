"""The panel of controls that describes a scenario. assets/modules/form.js is its other half."""
