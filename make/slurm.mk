.PHONY: test-slurm

test-slurm: build ## shards and merging, on a private one-node Slurm
	@PATH=$$PATH:/usr/sbin:/sbin scripts/need slurmctld=slurmctld slurmd=slurmd sbatch=slurm-client munged=munge ss=iproute2
	scripts/with-slurm scripts/test-slurm
