#!/bin/bash
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=32
#SBATCH --time=01:00:00
#SBATCH --requeue

# One rank a node, with a thread for each core. For GPUs, ask for one rank a GPU instead.
# A job that is requeued resumes from the store.
mpirun --bind-to none mesopin sweep --length 100:5000:8:log --radius 0.1:8:32:log --tolerance 0.01 \
    --store sweep.db --output sweep.ecsv
