"""The denoising methods. `registry.METHODS` lists them."""
