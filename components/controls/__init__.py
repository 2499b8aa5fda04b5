"""The scenario's form, and the widgets and dialogs that pages share."""
