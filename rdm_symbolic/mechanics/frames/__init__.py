"""The statics of any graph of straight and circular members."""
