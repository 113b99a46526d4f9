"""What a frozen copy and a shared one both need, since both go to someone else."""
