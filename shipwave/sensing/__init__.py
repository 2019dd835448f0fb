"""Wave fields to images to detection statistics."""
