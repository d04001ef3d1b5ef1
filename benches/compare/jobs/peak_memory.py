"""What the system says of a process. `getrusage` would count its parent's memory too."""


def peak_memory(process: int | str) -> int:
    with open(f"/proc/{process}/status") as status:
        return 1024 * int(status.read().split("VmHWM:")[1].split()[0])
