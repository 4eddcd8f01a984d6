"""Capytaine as its own users run it, on our panels: the peer of the tests and the benchmark."""

import logging
import os

import numpy as np

from octs.common.files import cache_folder


def capytaine():
    os.environ["CAPYTAINE_CACHE_DIR"] = str(cache_folder() / "capytaine")
    logging.getLogger("capytaine").setLevel(logging.ERROR)
    import capytaine

    logging.getLogger("capytaine").setLevel(logging.ERROR)
    return capytaine


def stock_body(panels, centres, modes, around=0):
    """One body that has the chosen `modes` of all; rotation-symmetric if `around` is given."""
    cpt = capytaine()
    part = panels[:: around or 1]
    vertices, faces = np.unique(part.corners.reshape(-1, 3).round(10), axis=0, return_inverse=True)
    faces = [list(dict.fromkeys(face)) for face in faces.reshape(-1, 4).tolist()]
    mesh = cpt.Mesh(vertices, faces, auto_clean=False, auto_check=False)
    owners = np.tile(part.owners, around or 1)
    if around:
        mesh = cpt.RotationSymmetricMesh(mesh, around)
    dofs = {}
    for mode in modes:
        body, axis = mode // 6, np.eye(3)[mode % 3]
        motion = np.cross(axis, mesh.faces_centers - centres[body]) if mode % 6 > 2 else axis
        dofs[str(mode)] = motion * (owners == body)[:, None]
    return cpt.FloatingBody(mesh, dofs)


def stock_solve(solver, body, omega, water, heading=0.0):
    """Added mass, damping and excitation at one frequency, in our convention."""
    cpt = capytaine()
    from capytaine.bem.airy_waves import froude_krylov_force

    given = {"body": body, "omega": omega, "water_depth": water.depth}
    given |= {"rho": water.density, "g": water.gravity}
    radiated = [
        solver.solve(cpt.RadiationProblem(radiating_dof=dof, **given), keep_details=False)
        for dof in body.dofs
    ]
    wave = cpt.DiffractionProblem(wave_direction=heading, **given)
    scattered, incident = solver.solve(wave, keep_details=False).forces, froude_krylov_force(wave)
    return (
        np.array([[result.added_masses[dof] for result in radiated] for dof in body.dofs]),
        np.array([[result.radiation_dampings[dof] for result in radiated] for dof in body.dofs]),
        np.conj([scattered[dof] + incident[dof] for dof in body.dofs]),
    )
