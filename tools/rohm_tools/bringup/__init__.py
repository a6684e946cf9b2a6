"""`rohm bringup`: putting the datasheets' open questions to real chips."""
