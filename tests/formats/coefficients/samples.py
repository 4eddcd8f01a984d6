"""One made-up pair of bodies, written in each code's format and conventions.

The writers share no code with the readers. The numbers are random, so that nothing is symmetric
and any slip of index, sign or scale shows.
"""

from dataclasses import dataclass

import numpy as np

from octs.waves.water import Water

RHO, G, DEPTH = 1000.0, 9.81, 40.0
OMEGA = np.array([0.6, 0.9, 1.2])
HEADINGS = np.array([-120.0, 0.0, 45.0])
CENTRES = np.array([[3.0, -2.0, -1.0], [-8.0, 5.0, -4.0]])
ROTATIONS = np.tile([0, 0, 0, 1, 1, 1], 2)


@dataclass
class Truth:
    """In our conventions. `stiffness` is from buoyancy alone."""

    added_mass: np.ndarray
    damping: np.ndarray
    infinite: np.ndarray
    excitation: np.ndarray
    stiffness: np.ndarray
    volumes = (120.0, 75.0)
    buoyancy = CENTRES + np.array([[0.5, 0.25, -0.75], [-0.25, 0.5, 1.5]])


def _truth():
    random = np.random.default_rng(1)
    stiffness = np.zeros((2, 6, 6))
    for body, (x, y, _) in enumerate(Truth.buoyancy - CENTRES):
        upper = random.uniform(1e5, 9e5, (3, 3))
        stiffness[body, 2:5, 2:5] = upper + upper.T
        stiffness[body, 3:5, 5] = -RHO * G * Truth.volumes[body] * np.array([x, y])
    return Truth(
        random.normal(0, 1e5, (3, 12, 12)),
        random.normal(0, 1e4, (3, 12, 12)),
        random.normal(0, 1e5, (12, 12)),
        random.uniform(1e5, 2e5, (3, 3, 12)) * np.exp(1j * random.uniform(-3, 3, (3, 3, 12))),
        stiffness,
    )


TRUTH = _truth()


def row(*values):
    return "".join(f"{v:6d}" if isinstance(v, int) else f"{v:15.6E}" for v in values) + "\n"


def wave_at(x, y):
    """(frequency, heading): the incident wave at a point, with time as exp(+iωt)."""
    along = x * np.cos(np.radians(HEADINGS)) + y * np.sin(np.radians(HEADINGS))
    return np.exp(-1j * np.outer(Water(DEPTH).wavenumber(OMEGA), along))


def turning(degrees):
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])


def wamit(
    folder, length=1.0, yaw=0.0, unit=1.0, first_column=1, modes=range(12), extra=0, mass=None
):
    """Writes run.out, .1, .3, .hst, .pot, .cfg and a .gdf.

    `unit` is the file's unit of length in metres, `extra` the first body's generalised modes,
    and `mass` the bodies' mass in kg if it is not the displaced mass.
    """
    axes = np.kron(np.eye(4), turning(yaw))
    size = length * unit
    scale = size**ROTATIONS
    number = [1 + mode + extra * (mode >= 6) for mode in range(12)]
    gravity = np.array([0.25, -0.5, 0.75])

    def radiation(first, *matrices):
        local = [axes.T @ m @ axes / (RHO * size**3 * np.outer(scale, scale)) for m in matrices]
        rows = [
            row(*first, number[i], number[j], *(m[i, j] for m in local))
            for i in modes
            for j in modes
        ]
        return "".join(
            rows + [row(*first, 7 + k, 7 + k, *[1.0] * len(local)) for k in range(extra)]
        )

    out = " WAMIT  Version 7.2\n Input from Geometric Data Files:\n"
    out += " N=  1  fore.gdf\n N=  2  aft.gdf\n"
    wavenumbers = OMEGA**2 / G, Water(DEPTH).wavenumber(OMEGA)
    column = [2 * np.pi / OMEGA, OMEGA, *(k * size for k in wavenumbers)][first_column - 1]
    out += "".join(f"{value:10.4f}    15:24:49   -1\n" for value in (-1, 0, *column))
    out += (
        f" Gravity: {G / unit:.5f}     Length scale: {length:.5f}\n Water depth: {DEPTH / unit:.5f}"
    )
    out += f"     Water density: {RHO * unit**3:.5f}\n" if mass else "\n"
    pot, hst = (
        f"run.pot -- file type .gdf\n{DEPTH / unit} HBOT\n1 1\n5\n-1 0 1 2 3\n3\n-120 0 45\n2\n",
        "",
    )
    for body, name in enumerate(("fore", "aft")):
        x, y, z = CENTRES[body] / unit
        weight = G * (mass or RHO * TRUTH.volumes[body])
        c = axes[:6, :6].T @ TRUTH.stiffness[body] @ axes[:6, :6]
        c[[3, 4, 3, 4], [3, 4, 5, 5]] += weight * gravity[[2, 2, 0, 1]] * [-1, -1, 1, 1]
        c /= RHO * G * size**2 * np.outer(scale[:6], scale[:6])
        centre = turning(yaw).T @ (TRUTH.buoyancy[body] - CENTRES[body]) / unit
        out += f" XBODY = {x:9.5f} YBODY = {y:9.5f} ZBODY = {z:9.5f} PHIBODY = {yaw:5.1f}\n"
        out += " Volumes (VOLX,VOLY,VOLZ):" + row(*[TRUTH.volumes[body] / unit**3] * 2, 0.0)
        out += " Center of Buoyancy (Xb,Yb,Zb):" + row(*centre)
        out += (
            " C(3,3),C(3,4),C(3,5):" + row(*c[2, 2:5]) + " C(4,4),C(4,5),C(4,6):" + row(*c[3, 3:])
        )
        out += "        C(5,5),C(5,6):" + row(*c[4, 4:])
        out += " Center of Gravity  (Xg,Yg,Zg):" + row(*gravity / unit)
        if mass:
            out += " Global body and external mass matrix:\n" + "".join(
                row(*r) for r in mass * np.eye(6)
            )
        pot += f"{name}.gdf\n{x} {y} {z} {yaw}  XBODY(1-4)\n1 1 1 1 1 1\n"
        hst += "".join(
            row(number[6 * body + i], number[6 * body + j], c[i, j]) for i, j in np.ndindex(6, 6)
        )

    one, three, rule = " WAMIT Numeric Output -- Filename  run.1\n", "", "\n " + "*" * 72 + "\n\n"
    for words, period, matrix in (
        ("infinite", -1.0, 2 * TRUTH.infinite),
        ("zero", 0.0, TRUTH.infinite),
    ):
        out += f"{rule} Wave period = {words}\n\n    ADDED-MASS COEFFICIENTS\n"
        out += "     I     J   A(I,J)\n\n"
        out += radiation((), matrix)
        one += radiation((period,), matrix)
    for at in (1, 2, 0):
        omega, first = OMEGA[at], float(column[at])
        matrices = TRUTH.added_mass[at], TRUTH.damping[at] / omega
        out += f"{rule} Wave period (sec) = {2 * np.pi / omega:13.6E}"
        out += f"   Wavenumber (kL) = 1.0\n {'-' * 72}\n"
        out += "    ADDED-MASS AND DAMPING COEFFICIENTS\n     I     J   A(I,J)   B(I,J)\n\n"
        out += radiation((), *matrices) + "\n    DIFFRACTION EXCITING FORCES AND MOMENTS\n"
        one += radiation((first,), *matrices)
        for heading, force in zip(HEADINGS, TRUTH.excitation[at], strict=True):
            x = force @ axes / (RHO * G * size**2 * scale)
            out += f"\n  Wave Heading (deg) : {heading:6.0f}\n\n"
            out += "     I     Mod[Xh(I)]     Pha[Xh(I)]\n\n"
            for i in modes:
                polar = abs(x[i]), np.angle(x[i], deg=True)
                out += row(number[i], *polar)
                three += row(first, heading, number[i], *polar, x[i].real, x[i].imag)
        out += "\n    RESPONSE AMPLITUDE OPERATORS\n\n  Wave Heading (deg) :  0\n\n  I  Mod  Pha\n"
        out += row(1, 9.0, 9.0)
    files = {"run.out": out, "run.1": one, "run.3": three, "run.hst": hst, "run.pot": pot}
    files["run.cfg"] = f" IPEROUT = {first_column} (first column)\n NEWMDS(1)={extra}\n"
    files["fore.gdf"] = f"a hull\n{length} {G / unit} ULEN GRAV\n0 0\n0\n"
    for name, text in files.items():
        (folder / name).write_text(text)
    return folder / "run.out"


def nemoh(
    folder, version=3, unit=1, wave_point=(0.0, 0.0), modes=range(6), wrap=80, g_offset=(0, 0, 0)
):
    """`unit` is 1 for rad/s, 2 for Hz and 3 for seconds. The hydrostatics are about `g_offset`."""
    cal = f"--- Environment ---\n{RHO} ! RHO\n{G} ! G\n{DEPTH} ! DEPTH\n"
    cal += f"{wave_point[0]}\t{wave_point[1]} ! XEFF\n"
    cal += "--- Bodies ---\n2 ! Number of bodies\n"
    for name in ("mesh", "results"):
        (folder / name).mkdir()
    for body, (x, y, z) in enumerate(CENTRES):
        listed = "".join(
            f"{1 + m // 3} {' '.join(map(str, np.eye(3)[m % 3]))} {x} {y} {z}\n" for m in modes
        )
        cal += (
            f"--- Body ---\nmesh\\hull{body}.dat ! Name\n40 10\n"
            + f"{len(modes)}\n{listed}" * 2
            + "0\n"
        )
        buoyancy, volume, (dx, dy, dz) = TRUTH.buoyancy[body], TRUTH.volumes[body], g_offset
        pairs = zip("XYZ", buoyancy, CENTRES[body] + g_offset, strict=True)
        summary = "".join(f" {a}F = {b:7.3f} - {a}G = {g:7.3f}\n" for a, b, g in pairs)
        (folder / f"mesh/Hydrostatics_{body}.dat").write_text(
            f"{summary} Displacement = {volume}\n"
        )
        # The waterplane's moments about the new point, and the buoyancy's new arms.
        heave = np.eye(6)
        heave[2, 3:5] = -dy, dx
        k = heave.T @ TRUTH.stiffness[body] @ heave
        k[[3, 4, 3, 4], [3, 4, 5, 5]] += RHO * G * volume * np.array([-dz, -dz, dx, dy])
        (folder / f"mesh/KH_{body}.dat").write_text("".join(row(*values) for values in k))
    cal += (
        "--- Load cases ---\n"
        + "1 " * (version == 3)
        + "3 0.6 1.2 ! frequencies\n2 -120. 0. ! directions\n"
    )
    first = {1: OMEGA, 2: OMEGA / (2 * np.pi), 3: 2 * np.pi / OMEGA}[unit]
    head = f'VARIABLES="{["w (rad/s)", "f (Hz)", "T (s)"][unit - 1]}"\n"A 1 1" "B 1 1"\n'
    chosen = [6 * body + mode for body in range(2) for mode in modes]

    def zone(title, left, right):
        table = np.c_[first, np.stack([left[:, chosen], right[:, chosen]], axis=2).reshape(3, -1)]
        rows = (
            row(*values[at : at + wrap]) for values in table for at in range(0, len(values), wrap)
        )
        return f'Zone t="{title}",I=     3,F=POINT\n' + "".join(rows)

    zones = (zone("Motion", TRUTH.added_mass[..., j], TRUTH.damping[..., j]) for j in chosen)
    (folder / "results/RadiationCoefficients.tec").write_text(head + "".join(zones))
    force = (TRUTH.excitation / wave_at(*wave_point)[..., None]).conj()
    zones = (zone("beta = ******* deg", abs(force[:, h]), np.angle(force[:, h])) for h in range(2))
    (folder / "results/ExcitationForce.tec").write_text(head + "".join(zones))
    (folder / "Nemoh.cal").write_text(cal)
    return folder / "Nemoh.cal"


def aqwa(folder, old=False, unit=1.0, tonne=1.0):
    """`unit` is the unit of length in metres, and `tonne` that of mass in kilograms."""
    scale = unit**ROTATIONS

    def record(keys, matrix):
        rows = [row(*map(float, values)) for values in matrix]
        return "".join(f"{key:3d}" for key in keys).ljust(12) + (" " * 12).join(rows)

    def matrices(title, stack, numbered=True):
        stack = stack / (tonne * np.outer(scale, scale))
        return f"{title}\n" + "".join(
            record(
                [a + 1, b + 1, n + 1][: 2 + numbered],
                stack[n, 6 * a : 6 * a + 6, 6 * b : 6 * b + 6],
            )
            for a, b, n in np.ndindex(2, 2, len(stack))
        )

    text = "* DATE:02/03/22\n* CREATED BY AQWA-LINE\n"
    text += "".join(record([n, 3, 3], [HEADINGS, OMEGA]) for n in ([2] if old else [1, 2]))
    water = f"{DEPTH / unit} {RHO * unit**3 / tonne} {G / unit}"
    text += "GENERAL\n" + (f"   {water} 0\n" if old else f"  1 {water} 0 0\n  2 {water} 0 0\n")
    sections = {"COG": CENTRES[:, None] / unit}
    sections["HYDSTIFFNESS"] = TRUTH.stiffness / (tonne * np.outer(scale[:6], scale[:6]))
    sections["MASS"] = np.multiply.outer(TRUTH.volumes, np.eye(6)) * RHO / tonne
    if not old:
        sections["COB"] = TRUTH.buoyancy[:, None] / unit
        sections["DISPLACEMENT"] = np.reshape(TRUTH.volumes, (2, 1, 1)) / unit**3
    for title, values in sections.items():
        text += f"{title}\n" + record([1], values[0]) + record([2], values[1])
    text += matrices("ADDEDMASS", TRUTH.added_mass) + matrices("DAMPING", TRUTH.damping)
    text += "" if old else matrices("ADDEDMASS_HF", TRUTH.infinite[None], numbered=False)
    text += "FORCERAO\n"
    for body, h, n in np.ndindex(2, 3, 3):
        force = TRUTH.excitation[n, h, 6 * body : 6 * body + 6] / wave_at(*CENTRES[body, :2])[n, h]
        force /= tonne * scale[:6]
        text += record([body + 1, h + 1, n + 1], [abs(force), -np.angle(force, deg=True)])
    (folder / "RUN.AH1").write_text(text)
    return folder / "RUN.AH1"


def assert_true(imported, modes=range(12), headings=3, hydrostatics=True):
    """The import equals the truth in the given modes, and knows no others."""
    found, modes = imported.coefficients, list(modes)
    known = np.isin(np.arange(12), modes)
    assert np.array_equal(np.ones(12, bool) if found.known is None else found.known, known)

    def close(actual, expected):
        np.testing.assert_allclose(actual, expected, atol=2e-5 * np.abs(expected).max())

    both = np.outer(known, known)
    close(found.omega, OMEGA)
    close(found.headings, np.radians(HEADINGS[:headings]))
    close(found.added_mass, TRUTH.added_mass * both)
    close(found.damping, TRUTH.damping * both)
    close(found.excitation, TRUTH.excitation[:, :headings] * known)
    close(found.centres, CENTRES)
    close(found.water.depth, DEPTH)
    if hydrostatics:
        close([body.volume for body in imported.bodies], TRUTH.volumes)
        close([body.centre_of_buoyancy for body in imported.bodies], TRUTH.buoyancy)
        close([body.stiffness for body in imported.bodies], TRUTH.stiffness)
