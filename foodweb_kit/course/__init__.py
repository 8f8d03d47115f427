"""What runs the course: checking answers, handing out the chapters, and starting JupyterLab."""
