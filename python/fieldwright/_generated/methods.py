"""Written by `python tools/generate` from `proto/`. Do not edit."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Generic, TypeVar

from .._caller import Caller

if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator, Mapping

    from .. import messages
    from .._types import Fields, Many, Several
    from . import typed

Handle = TypeVar("Handle")
Mesh = TypeVar("Mesh")
Field = TypeVar("Field")
Result = TypeVar("Result")
Table = TypeVar("Table")


class Methods(Caller, Generic[Handle, Mesh, Field, Result, Table]):
    """One method for each RPC. Handles call them, so their classes are parameters here."""

    def assign_result(
        self,
        kind: typed.ResultKind | int | None = None,
        *,
        base: typed.RefLike | None = None,
        assignments: Many[typed.StepAssignmentLike] | None = None,
        excitations: Many[typed.ExcitationLike] | None = None,
        behaviours: Many[typed.BehaviourLike] | None = None,
        stiffness: typed.RefLike | None = None,
        mass: typed.RefLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Result:
        """Stores fields at steps of a new result, or of a new version of one (CREA_RESU, AFFE).
        A nodal field of functions is evaluated at each instant, with INST, X, Y and Z.

        Args:
            kind: It may be left out when a base is given. Values: "elastic", "nonlinear",
                "thermal", "drying", "state_variables", "loading", "transient", "harmonic",
                "load_cases", "modes", "complex_modes", "fourier_elastic", "fourier_thermal",
                "generic".
            base: The result to enrich (reuse). It does not change: name it as the output to replace
                it.
            assignments: They apply in order. Keys: field_name, field, instants, frequencies, first,
                last, tolerance, index, mode, load_case, node_component, angle, damping, symmetry,
                model, materials, characteristics, loads.
            excitations: The loads that all assigned steps remember (EXCIT). Keys: load, functions,
                settings.
            behaviours: What all assigned steps of a nonlinear result remember of their behaviour
                (COMPORTEMENT). Keys: settings.
            stiffness: MATR_RIGI.
            mass: MATR_MASS.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Result = self._call("AssignResult", {
            "workspace": workspace,
            "request_id": request_id,
            "kind": kind,
            "base": base,
            "assignments": assignments,
            "excitations": excitations,
            "behaviours": behaviours,
            "stiffness": stiffness,
            "mass": mass,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def concatenate_results(
        self,
        parts: Many[typed.ShiftedResultLike] | None = None,
        *,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Result:
        """Puts results end to end in time (CREA_RESU, ASSE).

        Args:
            parts: Results of one kind that is indexed by time. Equal instants share a step. Keys:
                result, shift.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Result = self._call("ConcatenateResults", {
            "workspace": workspace,
            "request_id": request_id,
            "parts": parts,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def filter_result(
        self,
        result: typed.RefLike,
        *,
        steps: typed.StepFilterLike | None = None,
        every: int | None = None,
        field_names: Many[str] | None = None,
        dropped_field_names: Many[str] | None = None,
        dropped_steps: typed.StepFilterLike | None = None,
        drop_empty_steps: bool | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Result:
        """Keeps or drops steps and fields of a result (EXTR_RESU). Steps keep their indices.

        Args:
            result: A handle or a name.
            steps: The steps to keep. Keys: indices, instants, frequencies, modes, load_cases,
                node_components, angles, tolerance.
            every: Keeps the n-th of those steps, the 2n-th, and so on (PAS_ARCH). 0 keeps them all.
            field_names: The fields to keep; all of them if it is empty (NOM_CHAM).
            dropped_field_names: The fields to drop (CHAM_EXCLU).
            dropped_steps: Steps to drop from those kept. Keys: indices, instants, frequencies,
                modes, load_cases, node_components, angles, tolerance.
            drop_empty_steps: Also drops the steps that are left with no field.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Result = self._call("FilterResult", {
            "workspace": workspace,
            "request_id": request_id,
            "result": result,
            "steps": steps,
            "every": every,
            "field_names": field_names,
            "dropped_field_names": dropped_field_names,
            "dropped_steps": dropped_steps,
            "drop_empty_steps": drop_empty_steps,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def attach_derivative(
        self,
        result: typed.RefLike,
        *,
        parameter: str | None = None,
        derivative: typed.RefLike,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Result:
        """Stores in a result its derivative by a sensitivity parameter, as a solver computed it.

        Args:
            result: A handle or a name.
            parameter: Its earlier derivative, if any, is replaced.
            derivative: A result of the same kind, on the same mesh.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Result = self._call("AttachDerivative", {
            "workspace": workspace,
            "request_id": request_id,
            "result": result,
            "parameter": parameter,
            "derivative": derivative,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def extract_field(
        self,
        result: typed.RefLike,
        *,
        field_name: str | None = None,
        step: typed.StepSelectorLike | None = None,
        interpolate: bool | None = None,
        sensitivity: str | None = None,
        like: typed.RefLike | None = None,
        fill_with_zero: bool | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Field:
        """Takes one field out of a result (CREA_CHAMP, EXTR).

        Args:
            result: A handle or a name.
            field_name: NOM_CHAM.
            step: Keys: index, instant, frequency, mode, load_case, node_component, angle,
                tolerance.
            interpolate: Blends the two nearest instants if none matches (INTERPOL='LIN').
            sensitivity: Reads the result's derivative by this parameter instead (SENSIBILITE).
            like: Gives a nodal field exactly the places of this field or numbering (CHAM_NO,
                NUME_DDL).
            fill_with_zero: With `like`: stores zeros where the field has no value (PROL_ZERO).
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Field = self._call("ExtractField", {
            "workspace": workspace,
            "request_id": request_id,
            "result": result,
            "field_name": field_name,
            "step": step,
            "interpolate": interpolate,
            "sensitivity": sensitivity,
            "like": like,
            "fill_with_zero": fill_with_zero,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def compute_envelope(
        self,
        result: typed.RefLike,
        *,
        field_name: str | None = None,
        extreme: typed.Extreme | int | None = None,
        report: typed.EnvelopeReport | int | None = None,
        steps: typed.StepFilterLike | None = None,
        sensitivity: str | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Field:
        """Finds the extreme of a field over steps, place by place (CREA_CHAMP, EXTR with TYPE_MAXI).
        Of equal values, the one at the lowest index wins.

        Args:
            result: A handle or a name.
            field_name: NOM_CHAM.
            extreme: TYPE_MAXI. Values: "maximum", "minimum", "maximum_magnitude",
                "minimum_magnitude", "maximum_translation".
            report: What the new field holds; the value by default (TYPE_RESU). Values: "value",
                "magnitude", "instant", "index".
            steps: Listed values that match no step are skipped, with a warning. Keys: indices,
                instants, frequencies, modes, load_cases, node_components, angles, tolerance.
            sensitivity: Reads the result's derivative by this parameter instead (SENSIBILITE).
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Field = self._call("ComputeEnvelope", {
            "workspace": workspace,
            "request_id": request_id,
            "result": result,
            "field_name": field_name,
            "extreme": extreme,
            "report": report,
            "steps": steps,
            "sensitivity": sensitivity,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def list_steps(
        self,
        result: typed.RefLike,
        *,
        steps: typed.StepFilterLike | None = None,
        page_size: int | None = None,
        page_token: str | None = None,
        workspace: str | None = None,
    ) -> messages.ListStepsResponse:
        """Lists the steps of a result, with their access values, fields and attachments.

        Args:
            result: A handle or a name.
            steps: Keys: indices, instants, frequencies, modes, load_cases, node_components, angles,
                tolerance.
            page_size: At most 1000, which is the default.
            page_token
            workspace: The client's, by default.
        """
        answer: messages.ListStepsResponse = self._call("ListSteps", {
            "workspace": workspace,
            "result": result,
            "steps": steps,
            "page_size": page_size,
            "page_token": page_token,
        })
        return answer

    def combine_results(
        self,
        terms: Many[typed.ResultTermLike] | None = None,
        *,
        field_names: Many[str] | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Result:
        """Sums multiples of whole results, field by field and step by step: `1.35 * dead + 1.5 * live`.

        Args:
            terms: The first gives the mesh, which the others may list in another order. Their steps
                pair up by load case, mode, instant or frequency, and none may be left over. Results
                that all have one step always pair up. Keys: result, coefficient, step.
            field_names: By default all that are linear in the load. A field that is named here is
                always summed.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Result = self._call("CombineResults", {
            "workspace": workspace,
            "request_id": request_id,
            "terms": terms,
            "field_names": field_names,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def combine_cases(
        self,
        result: typed.RefLike | None = None,
        *,
        cases: Mapping[str, typed.ResultStepLike] | None = None,
        table: typed.RefLike | None = None,
        combinations: Many[typed.LoadCombinationLike] | None = None,
        field_names: Many[str] | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Result:
        """Makes a result of load cases that has one step for each named combination.

        Args:
            result: A result whose steps are named load cases.
            cases: Further cases, by the names that they take here. Keys: result, step. Or a handle,
                or the name of a result.
            table: One combination a row. The first column has its name, and each other one the
                factors of the case that it is named after, with an empty cell for none. A column of
                text named RULE may say "linear" or "srss".
            combinations: They follow those of the table. Keys: name, factors, rule.
            field_names: By default all that are linear in the load. A field that is named here is
                always combined.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Result = self._call("CombineCases", {
            "workspace": workspace,
            "request_id": request_id,
            "result": result,
            "cases": cases,
            "table": table,
            "combinations": combinations,
            "field_names": field_names,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def compute_governing_envelope(
        self,
        result: typed.RefLike,
        *,
        field_name: str | None = None,
        component: str | None = None,
        extreme: typed.Extreme | int | None = None,
        with_field_names: Many[str] | None = None,
        steps: typed.StepFilterLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Result:
        """Gives at each place all the values of the step at which one component is extreme, and that
        step's index. Of equal values, the one at the lowest index wins.

        Args:
            result: A handle or a name.
            field_name: A result with one field needs none.
            component: The one that decides. A field with one component needs none.
            extreme: The largest magnitude by default. Values: "maximum", "minimum",
                "maximum_magnitude", "minimum_magnitude", "maximum_translation".
            with_field_names: Other real fields on the same points, whose values are taken from the
                same steps.
            steps: Keys: indices, instants, frequencies, modes, load_cases, node_components, angles,
                tolerance.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Result = self._call("ComputeGoverningEnvelope", {
            "workspace": workspace,
            "request_id": request_id,
            "result": result,
            "field_name": field_name,
            "component": component,
            "extreme": extreme,
            "with_field_names": with_field_names,
            "steps": steps,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def tabulate_envelope(
        self,
        source: typed.RefLike,
        *,
        field_name: str | None = None,
        components: Many[str] | None = None,
        extremes: Many[typed.Extreme | int] | None = None,
        groups: Many[str] | None = None,
        every_place: bool | None = None,
        region: typed.RegionLike | None = None,
        steps: typed.StepFilterLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Table:
        """Lists the extremes of components over steps, each with the name of the case that governs, its
        place, and the other components there in that case.

        Args:
            source: A result, or a field.
            field_name: For a result: the field to look at.
            components: Those whose extremes are wanted; all by default.
            extremes: The maximum and the minimum by default. Values: "maximum", "minimum",
                "maximum_magnitude", "minimum_magnitude", "maximum_translation".
            groups: Cell groups, such as members, that get rows of their own. A nodal field takes
                node groups too.
            every_place: Gives rows for every place, not only for the worst.
            region: Keys: all, cell_groups, node_groups, cell_names, node_names, cells, nodes. Or
                the name of a cell group.
            steps: For a result: the steps to take. Keys: indices, instants, frequencies, modes,
                load_cases, node_components, angles, tolerance.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Table = self._call("TabulateEnvelope", {
            "workspace": workspace,
            "request_id": request_id,
            "source": source,
            "field_name": field_name,
            "components": components,
            "extremes": extremes,
            "groups": groups,
            "every_place": every_place,
            "region": region,
            "steps": steps,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def define_crack(
        self,
        mesh: typed.RefLike,
        *,
        level_sets: typed.CrackLevelSetsLike | None = None,
        half_line: typed.CrackLineLike | None = None,
        segment: typed.CrackSegmentLike | None = None,
        line: typed.CrackLineLike | None = None,
        half_plane: typed.CrackHalfPlaneLike | None = None,
        ellipse: typed.CrackEllipseLike | None = None,
        is_interface: bool | None = None,
        zone: typed.RegionLike | None = None,
        tip_radius: float | None = None,
        tip_layers: int | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Handle:
        """Lays a crack or an interface over a mesh, which need not follow it (DEFI_FISS_XFEM).

        Args:
            mesh: A handle or a name.
            level_sets: Any crack or interface. DEFI_FISS. Keys: normal, tangent.
            half_line: A crack with one tip, on a plane mesh (DEMI_DROITE). DEFI_FISS. Keys: point,
                direction.
            segment: A crack with two tips, on a plane mesh (SEGMENT). DEFI_FISS. Keys: start, end.
            line: An interface on a plane mesh (DROITE). DEFI_FISS. Keys: point, direction.
            half_plane: A crack with a straight front, in a solid (DEMI_PLAN). DEFI_FISS. Keys:
                point, normal, direction.
            ellipse: A flat crack in a solid, or an interface around an elliptic cylinder (ELLIPSE).
                DEFI_FISS. Keys: centre, x_axis, y_axis, x_radius, y_radius, outside.
            is_interface: The surface has no front: it cuts the body through
                (TYPE_DISCONTINUITE='INTERFACE').
            zone: The cells whose nodes may be enriched (GROUP_MA_ENRI). Keys: all, cell_groups,
                node_groups, cell_names, node_names, cells, nodes. Or the name of a cell group.
            tip_radius: RAYON_ENRI. How far from the front nodes count as near the tip. The default
                is 2 layers.
            tip_layers: In sizes of the smallest cell on the front (NB_COUCHES). With 0, only the
                nodes of the cells on the front count (TYPE_ENRI_FOND='TOPOLOGIQUE'). How far from
                the front nodes count as near the tip. The default is 2 layers.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Handle = self._call("DefineCrack", {
            "workspace": workspace,
            "request_id": request_id,
            "mesh": mesh,
            "level_sets": level_sets,
            "half_line": half_line,
            "segment": segment,
            "line": line,
            "half_plane": half_plane,
            "ellipse": ellipse,
            "is_interface": is_interface,
            "zone": zone,
            "tip_radius": tip_radius,
            "tip_layers": tip_layers,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def extract_crack_field(
        self,
        crack: typed.RefLike,
        *,
        field: typed.CrackField | int | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Field:
        """Gives one of a crack's nodal fields (CREA_CHAMP, EXTR with FISSURE).

        Args:
            crack: FISSURE.
            field: NOM_CHAM. Values: "normal", "tangent", "normal_gradient", "tangent_gradient",
                "status", "real_status", "front_basis".
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Field = self._call("ExtractCrackField", {
            "workspace": workspace,
            "request_id": request_id,
            "crack": crack,
            "field": field,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def create_mesh(
        self,
        coordinates: Many[float] | None = None,
        *,
        dimension: int | None = None,
        cells: Many[typed.CellBlockLike] | None = None,
        cell_groups: Many[typed.GroupMembersLike] | None = None,
        node_groups: Many[typed.GroupMembersLike] | None = None,
        node_names: Many[str] | None = None,
        cell_names: Many[str] | None = None,
        stored: typed.StoredMeshStreamLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Mesh:
        """Makes a mesh from numbers written in the request.

        Args:
            coordinates: The coordinates of one node after another.
            dimension: How many coordinates each node has: 2 or 3, which is the default.
            cells: Cells are numbered in this order. Keys: cell_type, nodes.
            cell_groups: Keys: name, members.
            node_groups: Keys: name, members.
            node_names: One for each node, or none.
            cell_names: One for each cell, or none.
            stored: In place of all the above, for a client that cannot stream up. Keys: header,
                file.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Mesh = self._call("CreateMesh", {
            "workspace": workspace,
            "request_id": request_id,
            "coordinates": coordinates,
            "dimension": dimension,
            "cells": cells,
            "cell_groups": cell_groups,
            "node_groups": node_groups,
            "node_names": node_names,
            "cell_names": cell_names,
            "stored": stored,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def upload_mesh(
        self,
        header: typed.MeshHeaderLike | None = None,
        *,
        data: bytes | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
        rest: Iterable[messages.UploadMeshRequest | Fields] = (),
    ) -> Mesh:
        """Makes a mesh from a stream.

        Args:
            header: Keys: dimension, node_count, cell_count, cell_types, connectivity_size,
                cell_groups, node_groups, node_name_bytes, cell_name_bytes.
            data: The next bytes: 1 MiB is a good amount.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
            rest: The messages that follow the first. An iterator is never retried.
        """
        answer: Mesh = self._call("UploadMesh", {
            "workspace": workspace,
            "request_id": request_id,
            "header": header,
            "data": data,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        }, rest)
        return answer

    def read_mesh(
        self,
        mesh: typed.RefLike,
        *,
        workspace: str | None = None,
    ) -> messages.ReadMeshResponse:
        """Gives a mesh in one answer, if that stays under 4 MiB.

        Args:
            mesh: A mesh, or any concept that is built on one.
            workspace: The client's, by default.
        """
        answer: messages.ReadMeshResponse = self._call("ReadMesh", {
            "workspace": workspace,
            "mesh": mesh,
        })
        return answer

    def download_mesh(
        self,
        mesh: typed.RefLike,
        *,
        workspace: str | None = None,
    ) -> Iterator[messages.DownloadMeshResponse]:
        """Streams a mesh.

        Args:
            mesh: A mesh, or any concept that is built on one.
            workspace: The client's, by default.
        """
        answer: Iterator[messages.DownloadMeshResponse] = self._call("DownloadMesh", {
            "workspace": workspace,
            "mesh": mesh,
        })
        return answer

    def create_field(
        self,
        target: typed.TargetLike | None = None,
        *,
        columns: Many[typed.ComponentValuesLike] | None = None,
        template: typed.RefLike | None = None,
        sub_points: int | None = None,
        stored: typed.StoredFieldStreamLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Field:
        """Makes a field from values written in the request.

        Args:
            target: A field on cell nodes or cells may do without a model. Keys: location, quantity,
                mesh, model, option, fill_with_zero, like, sub_points.
            columns: Keys: component, entities, values, imaginary.
            template: A field whose points and sub-points the new one takes. The target defaults to
                its type.
            sub_points: The values are given for so many sub-points of each point.
            stored: In place of `columns` and `sub_points`, for a client that cannot stream up.
                Keys: header, file.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Field = self._call("CreateField", {
            "workspace": workspace,
            "request_id": request_id,
            "target": target,
            "columns": columns,
            "template": template,
            "sub_points": sub_points,
            "stored": stored,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def upload_field(
        self,
        target: typed.TargetLike | None = None,
        *,
        header: typed.FieldHeaderLike | None = None,
        template: typed.RefLike | None = None,
        data: bytes | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
        rest: Iterable[messages.UploadFieldRequest | Fields] = (),
    ) -> Field:
        """Makes a field from a stream.

        Args:
            target: A field on cell nodes or cells may do without a model. Keys: location, quantity,
                mesh, model, option, fill_with_zero, like, sub_points.
            header: Keys: entity_count, ids_listed, counts_listed, points, sub_points, columns.
            template: A field whose points and sub-points the new one takes. The target defaults to
                its type.
            data: The next bytes: 1 MiB is a good amount.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
            rest: The messages that follow the first. An iterator is never retried.
        """
        answer: Field = self._call("UploadField", {
            "workspace": workspace,
            "request_id": request_id,
            "target": target,
            "header": header,
            "template": template,
            "data": data,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        }, rest)
        return answer

    def read_field(
        self,
        source: typed.RefLike,
        *,
        field_name: str | None = None,
        step: typed.StepSelectorLike | None = None,
        components: Many[str] | None = None,
        region: typed.RegionLike | None = None,
        workspace: str | None = None,
    ) -> messages.ReadFieldResponse:
        """Gives a field's values, each with its place, in one answer, if that stays under 4 MiB.

        Args:
            source: A field, or a result.
            field_name: For a result that has several fields.
            step: For a result that has several steps. Keys: index, instant, frequency, mode,
                load_case, node_component, angle, tolerance.
            components: All by default.
            region: Keys: all, cell_groups, node_groups, cell_names, node_names, cells, nodes. Or
                the name of a cell group.
            workspace: The client's, by default.
        """
        answer: messages.ReadFieldResponse = self._call("ReadField", {
            "workspace": workspace,
            "source": source,
            "field_name": field_name,
            "step": step,
            "components": components,
            "region": region,
        })
        return answer

    def download_field(
        self,
        source: typed.RefLike,
        *,
        field_name: str | None = None,
        step: typed.StepSelectorLike | None = None,
        components: Many[str] | None = None,
        region: typed.RegionLike | None = None,
        workspace: str | None = None,
    ) -> Iterator[messages.DownloadFieldResponse]:
        """Streams a field's values.

        Args:
            source: A field, or a result.
            field_name: For a result that has several fields.
            step: For a result that has several steps. Keys: index, instant, frequency, mode,
                load_case, node_component, angle, tolerance.
            components: All by default.
            region: Keys: all, cell_groups, node_groups, cell_names, node_names, cells, nodes. Or
                the name of a cell group.
            workspace: The client's, by default.
        """
        answer: Iterator[messages.DownloadFieldResponse] = self._call("DownloadField", {
            "workspace": workspace,
            "source": source,
            "field_name": field_name,
            "step": step,
            "components": components,
            "region": region,
        })
        return answer

    def upload_equations(
        self,
        numbering: typed.RefLike,
        *,
        count: int | None = None,
        is_complex: bool | None = None,
        data: bytes | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
        rest: Iterable[messages.UploadEquationsRequest | Fields] = (),
    ) -> Field:
        """Makes a nodal field from one value for each equation of a numbering, Lagrange terms included.

        Args:
            numbering: A numbering, or a field that is laid out in one.
            count: The number of its equations.
            is_complex
            data: The next bytes: 1 MiB is a good amount.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
            rest: The messages that follow the first. An iterator is never retried.
        """
        answer: Field = self._call("UploadEquations", {
            "workspace": workspace,
            "request_id": request_id,
            "numbering": numbering,
            "count": count,
            "is_complex": is_complex,
            "data": data,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        }, rest)
        return answer

    def download_equations(
        self,
        source: typed.RefLike,
        *,
        field_name: str | None = None,
        step: typed.StepSelectorLike | None = None,
        workspace: str | None = None,
    ) -> Iterator[messages.DownloadEquationsResponse]:
        """Streams the equations of a numbering, or a nodal field in the order of its equations.
        A field that has no numbering goes node by node.

        Args:
            source: A numbering, a nodal field, or a result.
            field_name: For a result that has several fields.
            step: For a result that has several steps. Keys: index, instant, frequency, mode,
                load_case, node_component, angle, tolerance.
            workspace: The client's, by default.
        """
        answer: Iterator[messages.DownloadEquationsResponse] = self._call("DownloadEquations", {
            "workspace": workspace,
            "source": source,
            "field_name": field_name,
            "step": step,
        })
        return answer

    def create_constant(
        self,
        value: float | None = None,
        *,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Handle:
        """Makes a function that has one value and needs no variable (DEFI_CONSTANTE).

        Args:
            value: VALE.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Handle = self._call("CreateConstant", {
            "workspace": workspace,
            "request_id": request_id,
            "value": value,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def create_function(
        self,
        parameter: str | None = None,
        *,
        abscissas: typed.RealsLike | None = None,
        ordinates: typed.RealsLike | None = None,
        interpolation: typed.InterpolationLike | None = None,
        sort: bool | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Handle:
        """Makes a function of one variable from points (DEFI_FONCTION).

        Args:
            parameter: The variable's name, such as "INST" or "X" (NOM_PARA).
            abscissas: ABSCISSE, VALE_PARA. They increase strictly, unless `sort` is set. Keys:
                values, list. Or the handle of a stored list, or one or more numbers, or the name of
                a stored list.
            ordinates: ORDONNEE, VALE_FONC. Keys: values, list. Or the handle of a stored list, or
                one or more numbers, or the name of a stored list.
            interpolation: Keys: abscissa, ordinate, left, right.
            sort: Takes the points in any order (VERIF='NON').
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Handle = self._call("CreateFunction", {
            "workspace": workspace,
            "request_id": request_id,
            "parameter": parameter,
            "abscissas": abscissas,
            "ordinates": ordinates,
            "interpolation": interpolation,
            "sort": sort,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def create_function_family(
        self,
        parameter: str | None = None,
        *,
        member_parameter: str | None = None,
        members: Many[typed.FamilyMemberLike] | None = None,
        interpolation: typed.InterpolationLike | None = None,
        sort: bool | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Handle:
        """Makes a function of two variables: one curve for each value of a parameter (DEFI_NAPPE).

        Args:
            parameter: The variable that tells the members apart (NOM_PARA).
            member_parameter: The members' own variable (NOM_PARA_FONC). By default, that of the
                first stored member.
            members: Keys: value, function, curve.
            interpolation: Between members, along `parameter`. Keys: abscissa, ordinate, left,
                right.
            sort: Takes the members in any order. Otherwise their values increase strictly
                (VERIF='CROISSANT').
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Handle = self._call("CreateFunctionFamily", {
            "workspace": workspace,
            "request_id": request_id,
            "parameter": parameter,
            "member_parameter": member_parameter,
            "members": members,
            "interpolation": interpolation,
            "sort": sort,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def create_formula(
        self,
        expression: str | None = None,
        *,
        parameters: Many[str] | None = None,
        constants: Mapping[str, float] | None = None,
        lists: Mapping[str, typed.RealsLike] | None = None,
        functions: Mapping[str, typed.RefLike] | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Handle:
        """Makes a function from a Python expression (FORMULE). The server compiles it and runs no code.

        Args:
            expression: Such as "20 + k * exp(-X**2)" (VALE).
            parameters: The variables, in the order in which another formula passes them (NOM_PARA).
            constants: Names for numbers.
            lists: Names for lists of numbers. Keys: values, list. Or the handle of a stored list,
                or one or more numbers, or the name of a stored list.
            functions: Names for the functions that it calls. It keeps them as they are now.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Handle = self._call("CreateFormula", {
            "workspace": workspace,
            "request_id": request_id,
            "expression": expression,
            "parameters": parameters,
            "constants": constants,
            "lists": lists,
            "functions": functions,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def tabulate_function(
        self,
        function: typed.RefLike,
        *,
        first: typed.SamplingLike | None = None,
        second: typed.SamplingLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Handle:
        """Samples a function into points, or one of two variables into a family (CALC_FONC_INTERP).

        Args:
            function: FONCTION.
            first: Along the function's first variable. Keys: values, parameter, interpolation.
            second: Along its second variable, if it has one (the keywords that end in _FONC). Keys:
                values, parameter, interpolation.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Handle = self._call("TabulateFunction", {
            "workspace": workspace,
            "request_id": request_id,
            "function": function,
            "first": first,
            "second": second,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def combine_functions(
        self,
        terms: Several[typed.FunctionTermLike] | None = None,
        *,
        combination: typed.FunctionCombination | int | None = None,
        abscissas: typed.RealsLike | None = None,
        parameter: str | None = None,
        interpolation: typed.InterpolationLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Handle:
        """Adds, multiplies, bounds or joins tabulated functions, point by point (CALC_FONCTION).

        Args:
            terms: Keys: function, coefficient. Or the handle of a function, or the name of a
                function.
            combination: A sum by default. Values: "sum", "product", "mean", "maximum", "minimum",
                "join_keeping_left", "join_keeping_right".
            abscissas: By default, the abscissas of all terms, where all have a value (LIST_PARA).
                No point is added where two terms cross. Keys: values, list. Or the handle of a
                stored list, or one or more numbers, or the name of a stored list.
            parameter: The variable's name; the first term's by default (NOM_PARA).
            interpolation: What it leaves out is as in the first term. Keys: abscissa, ordinate,
                left, right.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Handle = self._call("CombineFunctions", {
            "workspace": workspace,
            "request_id": request_id,
            "terms": terms,
            "combination": combination,
            "abscissas": abscissas,
            "parameter": parameter,
            "interpolation": interpolation,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def transform_function(
        self,
        function: typed.RefLike,
        *,
        integral_from: float | None = None,
        derivative: bool | None = None,
        magnitude: bool | None = None,
        power: float | None = None,
        outer: typed.RefLike | None = None,
        parameter: str | None = None,
        interpolation: typed.InterpolationLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Handle:
        """Gives a tabulated function's points new ordinates, such as its integral's (CALC_FONCTION).

        Args:
            function: A tabulated function.
            integral_from: The integral by trapezoids, which has this value at the first point
                (INTEGRE).
            derivative: The slope between each point's neighbours, and of the segment at each end
                (DERIVE).
            magnitude: No point is added where the function crosses zero (ABS).
            power: PUISSANCE.
            outer: A function of one variable, applied to each ordinate (COMPOSE).
            parameter: The variable's name; the same by default (NOM_PARA).
            interpolation: What it leaves out is linear and excluded; or for a magnitude and a
                power, as in the function. Keys: abscissa, ordinate, left, right.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Handle = self._call("TransformFunction", {
            "workspace": workspace,
            "request_id": request_id,
            "function": function,
            "integral_from": integral_from,
            "derivative": derivative,
            "magnitude": magnitude,
            "power": power,
            "outer": outer,
            "parameter": parameter,
            "interpolation": interpolation,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def summarize_function(
        self,
        function: typed.RefLike,
        *,
        start: float | None = None,
        end: float | None = None,
        workspace: str | None = None,
    ) -> messages.SummarizeFunctionResponse:
        """Gives a tabulated function's extremes, mean and root mean square (INFO_FONCTION).

        Args:
            function: A tabulated function.
            start: The first abscissa by default (INST_INIT). Another one becomes a point of the
                function.
            end: The last by default (INST_FIN).
            workspace: The client's, by default.
        """
        answer: messages.SummarizeFunctionResponse = self._call("SummarizeFunction", {
            "workspace": workspace,
            "function": function,
            "start": start,
            "end": end,
        })
        return answer

    def call_function(
        self,
        function: typed.RefLike,
        *,
        arguments: Mapping[str, typed.RealsLike] | None = None,
        as_in_formula: bool | None = None,
        workspace: str | None = None,
    ) -> messages.CallFunctionResponse:
        """Gives a function's values at given arguments.

        Args:
            function: A handle or a name.
            arguments: The values of each variable, by name. All have one length, or a single value.
                Keys: values, list. Or the handle of a stored list, or one or more numbers, or the
                name of a stored list.
            as_in_formula: Calls a tabulated function or a family as a formula does, and not as a
                field does: a linear extension keeps to a logarithmic scale, and an excluded end has
                a wider tolerance.
            workspace: The client's, by default.
        """
        answer: messages.CallFunctionResponse = self._call("CallFunction", {
            "workspace": workspace,
            "function": function,
            "arguments": arguments,
            "as_in_formula": as_in_formula,
        })
        return answer

    def get_function(
        self,
        function: typed.RefLike,
        *,
        workspace: str | None = None,
    ) -> messages.GetFunctionResponse:
        """Gives a function's definition.

        Args:
            function: A handle or a name.
            workspace: The client's, by default.
        """
        answer: messages.GetFunctionResponse = self._call("GetFunction", {
            "workspace": workspace,
            "function": function,
        })
        return answer

    def create_list(
        self,
        values: Many[float] | None = None,
        *,
        intervals: Many[typed.ListIntervalLike] | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Handle:
        """Makes a list of instants or frequencies (DEFI_LIST_REEL).

        Args:
            values: The first values, in any order (VALE), or just the start (DEBUT).
            intervals: Each goes on from the last value so far (INTERVALLE). Keys: until, count,
                step.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Handle = self._call("CreateList", {
            "workspace": workspace,
            "request_id": request_id,
            "values": values,
            "intervals": intervals,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def read_list(
        self,
        list: typed.RefLike,
        *,
        workspace: str | None = None,
    ) -> Iterator[messages.ReadListResponse]:
        """Streams the values of a list.

        Args:
            list: A handle or a name.
            workspace: The client's, by default.
        """
        answer: Iterator[messages.ReadListResponse] = self._call("ReadList", {
            "workspace": workspace,
            "list": list,
        })
        return answer

    def create_model(
        self,
        mesh: typed.RefLike,
        *,
        assignments: Many[typed.ElementAssignmentLike] | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Handle:
        """Gives finite elements to the cells of a mesh (AFFE_MODELE).

        Args:
            mesh: A handle or a name.
            assignments: Each gives an element to the cells whose type its modelisation lists. The
                last one wins. Keys: region, phenomenon, modelisation.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Handle = self._call("CreateModel", {
            "workspace": workspace,
            "request_id": request_id,
            "mesh": mesh,
            "assignments": assignments,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def assign_field(
        self,
        target: typed.TargetLike | None = None,
        *,
        assignments: Many[typed.AssignmentLike] | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Field:
        """Builds a field from constants or functions, region by region (CREA_CHAMP, AFFE).
        A later assignment replaces only the components that it names.

        Args:
            target: Keys: location, quantity, mesh, model, option, fill_with_zero, like, sub_points.
            assignments: Keys: region, components, values, integers, complexes, functions.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Field = self._call("AssignField", {
            "workspace": workspace,
            "request_id": request_id,
            "target": target,
            "assignments": assignments,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def assemble_field(
        self,
        target: typed.TargetLike | None = None,
        *,
        pieces: Many[typed.PieceLike] | None = None,
        new_field_name: str | None = None,
        steps: typed.StepFilterLike | None = None,
        base: typed.RefLike | None = None,
        field_names: Many[str] | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Any:
        """Builds a field from pieces of other fields (CREA_CHAMP, ASSE).
        Later pieces overwrite earlier ones, unless they accumulate.

        Args:
            target: Without a mesh or a model, it takes those of the first piece. Keys: location,
                quantity, mesh, model, option, fill_with_zero, like, sub_points.
            pieces: Keys: field, region, components, rename_to, accumulate, coefficient,
                complex_coefficient.
            new_field_name: For a result: the name of the new field. By default, that of the first
                result's field.
            steps: For a result: the steps to take. Keys: indices, instants, frequencies, modes,
                load_cases, node_components, angles, tolerance.
            base: For a result: one with the same indices to add the new field to, such as the
                source itself. Without it, the new result holds the new field alone.
            field_names: For results: the field to take of all, or of each piece in turn, with an
                empty name for a field.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Any = self._call("AssembleField", {
            "workspace": workspace,
            "request_id": request_id,
            "target": target,
            "pieces": pieces,
            "new_field_name": new_field_name,
            "steps": steps,
            "base": base,
            "field_names": field_names,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def combine_fields(
        self,
        terms: Many[typed.TermLike] | None = None,
        *,
        new_field_name: str | None = None,
        steps: typed.StepFilterLike | None = None,
        base: typed.RefLike | None = None,
        field_names: Many[str] | None = None,
        offset: float | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Any:
        """Sums multiples of fields that have the same places and components (CREA_CHAMP, COMB).
        Lagrange terms are combined too.

        Args:
            terms: Keys: field, coefficient, complex_coefficient.
            new_field_name: For a result: the name of the new field. By default, that of the first
                result's field.
            steps: For a result: the steps to take. Keys: indices, instants, frequencies, modes,
                load_cases, node_components, angles, tolerance.
            base: For a result: one with the same indices to add the new field to, such as the
                source itself. Without it, the new result holds the new field alone.
            field_names: For results: the field to take of all, or of each term in turn, with an
                empty name for a field.
            offset: Added to every value of the sum, which then has no unit. Only scalars take one:
                not the components of a vector or a tensor together, nor components of different
                units.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Any = self._call("CombineFields", {
            "workspace": workspace,
            "request_id": request_id,
            "terms": terms,
            "new_field_name": new_field_name,
            "steps": steps,
            "base": base,
            "field_names": field_names,
            "offset": offset,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def evaluate_field(
        self,
        functions: typed.RefLike,
        *,
        parameters: Several[typed.RefLike] | None = None,
        field_names: Many[str] | None = None,
        new_field_name: str | None = None,
        steps: typed.StepFilterLike | None = None,
        base: typed.RefLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Any:
        """Turns a field of functions into a field of reals (CREA_CHAMP, EVAL).
        The variables at each place are the components that the parameter fields hold there.

        Args:
            functions: A field of functions (CHAM_F). NEUT_F gives NEUT_R, TEMP_F gives TEMP_R, and
                so on.
            parameters: Real fields of the same location (CHAM_PARA). With results among them the
                output is a result, and functions may read each step's INST or FREQ.
            field_names: For results: the field to take of all, or of each parameter in turn, with
                an empty name for a field.
            new_field_name: For a result: the name of the new field. By default, that of the first
                result's field.
            steps: For a result: the steps to take. Keys: indices, instants, frequencies, modes,
                load_cases, node_components, angles, tolerance.
            base: For a result: one with the same indices to add the new field to, such as the
                source itself. Without it, the new result holds the new field alone.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Any = self._call("EvaluateField", {
            "workspace": workspace,
            "request_id": request_id,
            "functions": functions,
            "parameters": parameters,
            "field_names": field_names,
            "new_field_name": new_field_name,
            "steps": steps,
            "base": base,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def convert_field(
        self,
        source: typed.RefLike,
        *,
        target: typed.TargetLike | None = None,
        field_name: str | None = None,
        new_field_name: str | None = None,
        steps: typed.StepFilterLike | None = None,
        base: typed.RefLike | None = None,
        across_folds: bool | None = None,
        region: typed.RegionLike | None = None,
        beam_ends: bool | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Any:
        """Carries a field, or that field at every step of a result, to another location
        (CREA_CHAMP, DISC).

        Args:
            source: A field (CHAM_GD), or a result.
            target: Its quantity, mesh and model default to the source's. Keys: location, quantity,
                mesh, model, option, fill_with_zero, like, sub_points.
            field_name: For a result: the field to convert.
            new_field_name: For a result: the name of the new field. By default "SIEF_ELGA" becomes
                "SIEF_NOEU", "DEPL" becomes "DEPL_ELGA", and so on.
            steps: For a result: the steps to take. Keys: indices, instants, frequencies, modes,
                load_cases, node_components, angles, tolerance.
            base: For a result: one with the same indices to add the new field to, such as the
                source itself. Without it, the new result holds the new field alone.
            across_folds: Averages values in the elements' own axes even where shells or beams meet
                at an angle, as code_aster does. By default those nodes get no value.
            region: Converts this part alone, and asks for no value elsewhere, even where the model
                has room. Without a target, the part stays at its location. Keys: all, cell_groups,
                node_groups, cell_names, node_names, cells, nodes. Or the name of a cell group.
            beam_ends: Takes the first and last of a beam's three Gauss points for its ends, as
                code_aster stores the forces of POU_D_E and POU_D_T. They then go to its nodes as
                they are.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Any = self._call("ConvertField", {
            "workspace": workspace,
            "request_id": request_id,
            "source": source,
            "target": target,
            "field_name": field_name,
            "new_field_name": new_field_name,
            "steps": steps,
            "base": base,
            "across_folds": across_folds,
            "region": region,
            "beam_ends": beam_ends,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def compute_normals(
        self,
        mesh: typed.RefLike,
        *,
        region: typed.RegionLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Field:
        """Gives the unit normals at the nodes of faces, or of segments on a plane mesh
        (CREA_CHAMP, NORMALE).

        Args:
            mesh: A mesh, or a model that stands for its mesh.
            region: Keys: all, cell_groups, node_groups, cell_names, node_names, cells, nodes. Or
                the name of a cell group.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Field = self._call("ComputeNormals", {
            "workspace": workspace,
            "request_id": request_id,
            "mesh": mesh,
            "region": region,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def make_complex(
        self,
        field: typed.RefLike,
        *,
        field_name: str | None = None,
        new_field_name: str | None = None,
        steps: typed.StepFilterLike | None = None,
        base: typed.RefLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Any:
        """Turns a real field into a complex one with no imaginary part (CREA_CHAMP, R2C).

        Args:
            field: A field, or a result.
            field_name: For a result: the field to work on, at each step that has it.
            new_field_name: For a result: the name of the new field. By default, the same.
            steps: For a result: the steps to take. Keys: indices, instants, frequencies, modes,
                load_cases, node_components, angles, tolerance.
            base: For a result: one with the same indices to add the new field to, such as the
                source itself. Without it, the new result holds the new field alone.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Any = self._call("MakeComplex", {
            "workspace": workspace,
            "request_id": request_id,
            "field": field,
            "field_name": field_name,
            "new_field_name": new_field_name,
            "steps": steps,
            "base": base,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def take_complex_part(
        self,
        field: typed.RefLike,
        *,
        part: typed.ComplexPart | int | None = None,
        field_name: str | None = None,
        new_field_name: str | None = None,
        steps: typed.StepFilterLike | None = None,
        base: typed.RefLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Any:
        """Takes one real part of a complex field (CREA_CHAMP, C2R).

        Args:
            field: A field, or a result.
            part: PARTIE. Values: "real", "imaginary", "modulus", "phase".
            field_name: For a result: the field to work on, at each step that has it.
            new_field_name: For a result: the name of the new field. By default, the same.
            steps: For a result: the steps to take. Keys: indices, instants, frequencies, modes,
                load_cases, node_components, angles, tolerance.
            base: For a result: one with the same indices to add the new field to, such as the
                source itself. Without it, the new result holds the new field alone.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Any = self._call("TakeComplexPart", {
            "workspace": workspace,
            "request_id": request_id,
            "field": field,
            "part": part,
            "field_name": field_name,
            "new_field_name": new_field_name,
            "steps": steps,
            "base": base,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def declare_components(
        self,
        source: typed.RefLike,
        *,
        declarations: Many[typed.DeclarationLike] | None = None,
        field_name: str | None = None,
        new_field_name: str | None = None,
        steps: typed.StepFilterLike | None = None,
        base: typed.RefLike | None = None,
        kept_components: Many[str] | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Any:
        """Says what the components of a field form, and their units. The values stay as they are.

        Args:
            source: A field, or a result.
            declarations: A later one overrides an earlier one. Keys: components, form, nature,
                axes, unit.
            field_name: For a result: the field to work on, at each step that has it.
            new_field_name: For a result: the name of the new field. By default, the same.
            steps: For a result: the steps to take. Keys: indices, instants, frequencies, modes,
                load_cases, node_components, angles, tolerance.
            base: For a result: one with the same indices to add the new field to, such as the
                source itself. Without it, the new result holds the new field alone.
            kept_components: Then keeps these components alone. With them, no declaration is needed.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Any = self._call("DeclareComponents", {
            "workspace": workspace,
            "request_id": request_id,
            "source": source,
            "declarations": declarations,
            "field_name": field_name,
            "new_field_name": new_field_name,
            "steps": steps,
            "base": base,
            "kept_components": kept_components,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def extract_geometry(
        self,
        mesh: typed.RefLike,
        *,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Field:
        """Gives X, Y and Z at every node of a mesh (CREA_CHAMP, EXTR of GEOMETRIE).

        Args:
            mesh: A handle or a name.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Field = self._call("ExtractGeometry", {
            "workspace": workspace,
            "request_id": request_id,
            "mesh": mesh,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def create_workspace(
        self,
        durability: typed.Durability | int | None = None,
        *,
        versions_kept: int | None = None,
        lease_seconds: float | None = None,
        allow_existing: bool | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> messages.CreateWorkspaceResponse:
        """Creates a workspace with settings other than the defaults.

        Args:
            durability: By default: scratch if there is a lease or the server has no data location,
                else durable. Values: "durable", "scratch".
            versions_kept: 0 means the server's default.
            lease_seconds: Deletes a scratch workspace when no request has used it for this long. 0
                means never.
            allow_existing: Answers with the workspace as it is if it exists already, instead of
                refusing.
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: messages.CreateWorkspaceResponse = self._call("CreateWorkspace", {
            "workspace": workspace,
            "request_id": request_id,
            "durability": durability,
            "versions_kept": versions_kept,
            "lease_seconds": lease_seconds,
            "allow_existing": allow_existing,
        })
        return answer

    def get_workspace(
        self,
        *,
        workspace: str | None = None,
    ) -> messages.GetWorkspaceResponse:
        """Gives a workspace's settings. Like any request in a workspace, it renews the lease.

        Args:
            workspace: The client's, by default.
        """
        answer: messages.GetWorkspaceResponse = self._call("GetWorkspace", {
            "workspace": workspace,
        })
        return answer

    def list_workspaces(
        self,
        page_size: int | None = None,
        *,
        page_token: str | None = None,
    ) -> messages.ListWorkspacesResponse:
        """Lists the workspaces that the caller may read, by name.

        Args:
            page_size: 0 means 100. At most 1000 are given.
            page_token: The previous answer's `next_page_token`.
        """
        answer: messages.ListWorkspacesResponse = self._call("ListWorkspaces", {
            "page_size": page_size,
            "page_token": page_token,
        })
        return answer

    def update_workspace(
        self,
        versions_kept: int | None = None,
        *,
        lease_seconds: float | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> messages.UpdateWorkspaceResponse:
        """Changes a workspace's settings.

        Args:
            versions_kept: At least 1. Versions beyond a lower number are dropped at once.
            lease_seconds: For a scratch workspace. 0 ends the lease and keeps the workspace.
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: messages.UpdateWorkspaceResponse = self._call("UpdateWorkspace", {
            "workspace": workspace,
            "request_id": request_id,
            "versions_kept": versions_kept,
            "lease_seconds": lease_seconds,
        })
        return answer

    def delete_workspace(
        self,
        force: bool | None = None,
        *,
        allow_missing: bool | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> messages.DeleteWorkspaceResponse:
        """Deletes a workspace.

        Args:
            force: Deletes its concepts too. Without it, a workspace that holds any is refused.
            allow_missing: Succeeds if there is no such workspace.
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: messages.DeleteWorkspaceResponse = self._call("DeleteWorkspace", {
            "workspace": workspace,
            "request_id": request_id,
            "force": force,
            "allow_missing": allow_missing,
        })
        return answer

    def get_concept(
        self,
        concept: typed.RefLike,
        *,
        workspace: str | None = None,
    ) -> messages.GetConceptResponse:
        """Gives a concept's handle, and how it was made.

        Args:
            concept: A handle or a name.
            workspace: The client's, by default.
        """
        answer: messages.GetConceptResponse = self._call("GetConcept", {
            "workspace": workspace,
            "concept": concept,
        })
        return answer

    def list_concepts(
        self,
        prefix: str | None = None,
        *,
        kind: typed.Kind | int | None = None,
        page_size: int | None = None,
        page_token: str | None = None,
        workspace: str | None = None,
    ) -> messages.ListConceptsResponse:
        """Lists the latest version of each name, by name.

        Args:
            prefix: Only the names that start with this.
            kind: Only concepts of this kind. Values: "mesh", "model", "field", "result",
                "function", "list", "table", "numbering", "matrix", "crack", "material",
                "material_field", "characteristics", "load", "file", "weights".
            page_size: 0 means 100. At most 1000 are given.
            page_token: The previous answer's `next_page_token`.
            workspace: The client's, by default.
        """
        answer: messages.ListConceptsResponse = self._call("ListConcepts", {
            "workspace": workspace,
            "prefix": prefix,
            "kind": kind,
            "page_size": page_size,
            "page_token": page_token,
        })
        return answer

    def copy_concept(
        self,
        source: typed.RefLike,
        *,
        same_mesh: bool | None = None,
        only_mesh: bool | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Any:
        """Publishes a concept under another name, also in another workspace (COPIER). No data is
        duplicated. A copy of a mesh is by default another mesh; other copies stay on their mesh.

        Args:
            source: CONCEPT.
            same_mesh: Keeps a mesh's identity, so that the copy still fits the fields on the
                original: for saving a mesh with its fields in another workspace. Each name then has
                later versions of its own.
            only_mesh: Publishes the mesh that the source is built on, in its place. The source
                still fits it.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Any = self._call("CopyConcept", {
            "workspace": workspace,
            "request_id": request_id,
            "source": source,
            "same_mesh": same_mesh,
            "only_mesh": only_mesh,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def delete_concepts(
        self,
        concepts: Several[typed.RefLike] | None = None,
        *,
        allow_missing: bool | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> messages.DeleteConceptsResponse:
        """Deletes names with all their versions (DETRUIRE). Concepts built on them are not affected.

        Args:
            concepts: NOM. With a version, a name is deleted only if that is still its latest. All
                are checked before the first is deleted.
            allow_missing: Passes over names that do not exist, instead of refusing the request.
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: messages.DeleteConceptsResponse = self._call("DeleteConcepts", {
            "workspace": workspace,
            "request_id": request_id,
            "concepts": concepts,
            "allow_missing": allow_missing,
        })
        return answer

    def list_versions(
        self,
        name: str | None = None,
        *,
        page_size: int | None = None,
        page_token: str | None = None,
        workspace: str | None = None,
    ) -> messages.ListVersionsResponse:
        """Lists the kept versions of a name, newest first.

        Args:
            name
            page_size: 0 means 100. At most 1000 are given.
            page_token: The previous answer's `next_page_token`.
            workspace: The client's, by default.
        """
        answer: messages.ListVersionsResponse = self._call("ListVersions", {
            "workspace": workspace,
            "name": name,
            "page_size": page_size,
            "page_token": page_token,
        })
        return answer

    def pin_version(
        self,
        concept: typed.RefLike,
        *,
        unpin: bool | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Any:
        """Keeps a version however many follow it, or lets it go again.

        Args:
            concept: A handle or a name.
            unpin: Takes the pin away. The version is dropped at once if enough others have followed
                it.
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Any = self._call("PinVersion", {
            "workspace": workspace,
            "request_id": request_id,
            "concept": concept,
            "unpin": unpin,
        })
        return answer

    def restore_version(
        self,
        concept: typed.RefLike,
        *,
        if_version: int | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Any:
        """Publishes a kept version again as the latest of its name: an undo.

        Args:
            concept: The name, with the version to go back to.
            if_version: Restores only if this is still the name's latest version.
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Any = self._call("RestoreVersion", {
            "workspace": workspace,
            "request_id": request_id,
            "concept": concept,
            "if_version": if_version,
        })
        return answer

    def watch(
        self,
        existing: bool | None = None,
        *,
        progress_only: bool | None = None,
        workspace: str | None = None,
    ) -> Iterator[messages.WatchResponse]:
        """Streams a workspace's changes, and the progress of its long operations. An open stream
        keeps a lease from running out. A client that falls too far behind is ABORTED.

        Args:
            existing: Starts with a `published` event for each name that exists already.
            progress_only: Leaves out the changes: for a progress bar.
            workspace: The client's, by default.
        """
        answer: Iterator[messages.WatchResponse] = self._call("Watch", {
            "workspace": workspace,
            "existing": existing,
            "progress_only": progress_only,
        })
        return answer

    def describe(
        self,
        concept: typed.RefLike,
        *,
        field_name: str | None = None,
        workspace: str | None = None,
    ) -> messages.DescribeResponse:
        """Tells what a concept holds and where it comes from: enough to fill a tree view.

        Args:
            concept: A handle or a name.
            field_name: For a result: describes this field as it is at the last step that has it,
                and lists no steps.
            workspace: The client's, by default.
        """
        answer: messages.DescribeResponse = self._call("Describe", {
            "workspace": workspace,
            "concept": concept,
            "field_name": field_name,
        })
        return answer

    def compute_statistics(
        self,
        source: typed.RefLike,
        *,
        field_name: str | None = None,
        steps: typed.StepFilterLike | None = None,
        components: Many[str] | None = None,
        region: typed.RegionLike | None = None,
        integrate: bool | None = None,
        bins: int | None = None,
        workspace: str | None = None,
    ) -> Iterator[messages.ComputeStatisticsResponse]:
        """Gives extremes, sums, integrals and histograms: one message for a field, or for each step.

        Args:
            source: A real or integer field, or a result.
            field_name: For a result: the field to look at, at each step that has it.
            steps: Keys: indices, instants, frequencies, modes, load_cases, node_components, angles,
                tolerance.
            components: All of them if it is empty.
            region: Keys: all, cell_groups, node_groups, cell_names, node_names, cells, nodes. Or
                the name of a cell group.
            integrate: Also gives integrals, which take longer.
            bins: The number of equal bins of a histogram from the minimum to the maximum, at most
                10,000.
            workspace: The client's, by default.
        """
        answer: Iterator[messages.ComputeStatisticsResponse] = self._call("ComputeStatistics", {
            "workspace": workspace,
            "source": source,
            "field_name": field_name,
            "steps": steps,
            "components": components,
            "region": region,
            "integrate": integrate,
            "bins": bins,
        })
        return answer

    def probe(
        self,
        source: typed.RefLike,
        *,
        field_name: str | None = None,
        steps: typed.StepFilterLike | None = None,
        components: Many[str] | None = None,
        region: typed.RegionLike | None = None,
        points: Many[typed.XyzLike] | None = None,
        packed_points: bytes | None = None,
        line: typed.ProbeLineLike | None = None,
        node_groups: Many[str] | None = None,
        reach: float | None = None,
        workspace: str | None = None,
    ) -> Iterator[messages.ProbeResponse]:
        """Gives a field's values at any points, or a result's at each step: a history.

        Args:
            source: A real or complex field, or a result.
            field_name: For a result: the field to probe, at each step that has it.
            steps: Keys: indices, instants, frequencies, modes, load_cases, node_components, angles,
                tolerance.
            components: All of them if it is empty.
            region: The cells to search: those of the highest dimension that hold the field. Keys:
                all, cell_groups, node_groups, cell_names, node_names, cells, nodes. Or the name of
                a cell group.
            points: Give the points in one of four ways. Keys: x, y, z. Or two or three coordinates.
            packed_points: x, y and z of each point, as little-endian 64-bit reals.
            line: Keys: start, end, point_count.
            node_groups: Groups of one node each. A node is read in a cell of its own, even where
                two parts touch.
            reach: A point this near to a cell takes the value at the cell's nearest point.
            workspace: The client's, by default.
        """
        answer: Iterator[messages.ProbeResponse] = self._call("Probe", {
            "workspace": workspace,
            "source": source,
            "field_name": field_name,
            "steps": steps,
            "components": components,
            "region": region,
            "points": points,
            "packed_points": packed_points,
            "line": line,
            "node_groups": node_groups,
            "reach": reach,
        })
        return answer

    def project_field(
        self,
        source: typed.RefLike,
        *,
        onto: typed.RefLike,
        source_support: typed.RefLike | None = None,
        field_names: Many[str] | None = None,
        steps: typed.StepFilterLike | None = None,
        pairs: Many[typed.ProjectionPairLike] | None = None,
        dimension: int | None = None,
        max_distance: float | None = None,
        warning_distance: float | None = None,
        fill_value: float | None = None,
        source_map: Several[typed.RefLike] | None = None,
        target_map: Several[typed.RefLike] | None = None,
        method: typed.ProjectionMethod | int | None = None,
        treat_as: typed.Treatment | int | None = None,
        source_scale: float | None = None,
        source_translation: typed.XyzLike | None = None,
        gives: typed.ProjectionProduct | int | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Any:
        """Carries a field or a result onto another mesh (PROJ_CHAMP). Nodes take the value that the
        source's shape functions give (COLLOCATION). A Gauss point takes all the values of the nearest
        Gauss point of the cell that holds it, so nothing overshoots (ECLA_PG). Other methods keep the
        integral of a load, or fit scattered points.

        Args:
            source: A field (CHAM_GD) or a result (RESULTAT), real or complex.
            onto: A mesh (MAILLAGE_2), or a model (MODELE_2), which Gauss points need, and by
                default any field on cells. Or weights that an earlier projection gave, with all its
                settings.
            source_support: Takes only this model's cells of the source (MODELE_1). A mesh
                (MAILLAGE_1) is only checked.
            field_names: For a result: the fields to project; all of them if it is empty (NOM_CHAM).
            steps: For a result: the steps to take. Keys: indices, instants, frequencies, modes,
                load_cases, node_components, angles, tolerance.
            pairs: Projects part by part, as from one material to the same (VIS_A_VIS). A later pair
                overrides an earlier one, except at points that are outside its source cells by a
                tenth of a cell. Keys: source, target, dimension, source_map, target_map.
            dimension: The dimension of the source cells; by default their highest (CAS_FIGURE).
            max_distance: A point outside the source takes the value at its nearest point, unless
                that is further than this: it then gets none (DISTANCE_MAX). In a conservative
                projection between faces, it is the widest gap; by default about half a cell.
            warning_distance: Warns of points further outside than this; by default, a tenth of a
                cell (DISTANCE_ALARME).
            fill_value: What points without a value get (PROL_ZERO, PROL_VALE). Fields on cells take
                only 0.
            source_map: Functions of X, Y and Z that give where the source's nodes count as being
                (TRANSF_GEOM_1). With two, Z becomes 0. Vectors and tensors are not turned. With
                pairs, each has its own maps.
            target_map: Likewise for the target's points (TRANSF_GEOM_2).
            method: Collocation by default. Values: "collocation", "conservative", "smooth".
            treat_as: What a conservative projection keeps. By default the field's quantity or its
                name tells. Values: "density", "pressure", "nodal_forces".
            source_scale: Multiplies the source's coordinates first: 1000 from metres to
                millimetres. Values stay.
            source_translation: Then moves the source, in the target's units. A source_map comes
                after both. Keys: x, y, z. Or two or three coordinates.
            gives: What to publish; by default the projected field or result. Values: "values",
                "report", "weights".
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Any = self._call("ProjectField", {
            "workspace": workspace,
            "request_id": request_id,
            "source": source,
            "onto": onto,
            "source_support": source_support,
            "field_names": field_names,
            "steps": steps,
            "pairs": pairs,
            "dimension": dimension,
            "max_distance": max_distance,
            "warning_distance": warning_distance,
            "fill_value": fill_value,
            "source_map": source_map,
            "target_map": target_map,
            "method": method,
            "treat_as": treat_as,
            "source_scale": source_scale,
            "source_translation": source_translation,
            "gives": gives,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def derive_field(
        self,
        source: typed.RefLike,
        *,
        derived: typed.Derived | int | None = None,
        components: Many[str] | None = None,
        field_name: str | None = None,
        new_field_name: str | None = None,
        steps: typed.StepFilterLike | None = None,
        base: typed.RefLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Any:
        """Computes a vector's norm, or a tensor's invariants and principal values (CALC_CHAMP, CRITERES).

        Args:
            source: A real field, or a result. A norm and a trace take complex values too.
            derived: Values: "norm", "von_mises", "tresca", "trace", "principal_values",
                "principal_directions", "equivalents".
            components: The components to read in place of the field's first vector or tensor: a
                norm's, or a tensor's in the order XX YY ZZ XY, then XZ YZ in 3D. Three are XX YY
                XY, and nine go row by row.
            field_name: For a result: the field to work on, at each step that has it.
            new_field_name: For a result: the name of the new field. By default, such as VMIS_ELGA
                or SIEQ_ELGA.
            steps: For a result: the steps to take. Keys: indices, instants, frequencies, modes,
                load_cases, node_components, angles, tolerance.
            base: For a result: one with the same indices to add the new field to, such as the
                source itself. Without it, the new result holds the new field alone.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Any = self._call("DeriveField", {
            "workspace": workspace,
            "request_id": request_id,
            "source": source,
            "derived": derived,
            "components": components,
            "field_name": field_name,
            "new_field_name": new_field_name,
            "steps": steps,
            "base": base,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def change_frame(
        self,
        source: typed.RefLike,
        *,
        rotated: typed.RotatedFrameLike | None = None,
        cylindrical: typed.CylindricalFrameLike | None = None,
        sets: Many[typed.ComponentSetLike] | None = None,
        region: typed.RegionLike | None = None,
        field_name: str | None = None,
        new_field_name: str | None = None,
        steps: typed.StepFilterLike | None = None,
        base: typed.RefLike | None = None,
        as_global: bool | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Any:
        """Expresses vectors and tensors in a rotated or cylindrical frame (MODI_REPERE).

        Args:
            source: A real or complex field, or a result.
            rotated: Keys: angles, x_axis, y_axis.
            cylindrical: Keys: origin, axis, axial_second.
            sets: The vectors and tensors to turn. By default, all that the field has, such as DX DY
                DZ, DRX DRY DRZ or SIXX to SIYZ. Other components stay as they are. Keys:
                components.
            region: Elsewhere the field stays in the global frame. Keys: all, cell_groups,
                node_groups, cell_names, node_names, cells, nodes. Or the name of a cell group.
            field_name: For a result: the field to work on, at each step that has it.
            new_field_name: For a result: the name of the new field. By default, the same.
            steps: For a result: the steps to take. Keys: indices, instants, frequencies, modes,
                load_cases, node_components, angles, tolerance.
            base: For a result: one with the same indices to add the new field to, such as the
                source itself. Without it, the new result holds the new field alone.
            as_global: Turns values in the elements' own axes as if those were the global ones, as
                code_aster does.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Any = self._call("ChangeFrame", {
            "workspace": workspace,
            "request_id": request_id,
            "source": source,
            "rotated": rotated,
            "cylindrical": cylindrical,
            "sets": sets,
            "region": region,
            "field_name": field_name,
            "new_field_name": new_field_name,
            "steps": steps,
            "base": base,
            "as_global": as_global,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def calculate(
        self,
        inputs: Mapping[str, typed.CalculatorInputLike] | None = None,
        *,
        formulas: Many[typed.CalculatorFormulaLike] | None = None,
        quantity: str | None = None,
        new_field_name: str | None = None,
        steps: typed.StepFilterLike | None = None,
        base: typed.RefLike | None = None,
        functions: Mapping[str, typed.RefLike] | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Any:
        """Computes formulas of the components of fields, such as `sqrt(u.DX**2 + u.DY**2) / t.TEMP`.

        Args:
            inputs: Real fields of one location, by the name that the formulas give them. If some
                are results, so is the output, with the steps that the first of them by name has.
                Keys: source, field_name.
            formulas: Each gives one component, wherever all that it reads has a value. Beside
                `name.COMPONENT`, or `name` alone for a field of one component, it may read X, Y, Z
                and, for results, INST or FREQ. Keys: component, expression.
            quantity: That of the new field; FREE_R by default.
            new_field_name: For results: the name of the new field; that of its first component by
                default.
            steps: For results: the steps to take. Keys: indices, instants, frequencies, modes,
                load_cases, node_components, angles, tolerance.
            base: For results: one with the same indices to add the new field to.
            functions: Stored functions, by the name under which the formulas call them:
                `curve(t.TEMP)`.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Any = self._call("Calculate", {
            "workspace": workspace,
            "request_id": request_id,
            "inputs": inputs,
            "formulas": formulas,
            "quantity": quantity,
            "new_field_name": new_field_name,
            "steps": steps,
            "base": base,
            "functions": functions,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def average_field(
        self,
        source: typed.RefLike,
        *,
        region: typed.RegionLike | None = None,
        skip_skin: bool | None = None,
        separate_groups: Many[str] | None = None,
        jump: bool | None = None,
        field_name: str | None = None,
        new_field_name: str | None = None,
        steps: typed.StepFilterLike | None = None,
        base: typed.RefLike | None = None,
        across_folds: bool | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Any:
        """Averages a field on cells at the nodes, over chosen cells, or gives its jumps there.

        Args:
            source: A field on cells, or a result.
            region: The cells that count. Keys: all, cell_groups, node_groups, cell_names,
                node_names, cells, nodes. Or the name of a cell group.
            skip_skin: Leaves out the cells of a lower dimension than the highest.
            separate_groups: Cell groups that are averaged apart, such as materials; the other cells
                make one more. The new field is then on cell nodes, so that it can have two values
                at a border.
            jump: Gives at each node the largest value of its cells less the smallest, instead of
                their mean.
            field_name: For a result: the field to work on, at each step that has it.
            new_field_name: For a result: the name of the new field. By default, such as SIEF_NOEU.
            steps: For a result: the steps to take. Keys: indices, instants, frequencies, modes,
                load_cases, node_components, angles, tolerance.
            base: For a result: one with the same indices to add the new field to, such as the
                source itself. Without it, the new result holds the new field alone.
            across_folds: Averages values in the elements' own axes even where shells or beams meet
                at an angle, as code_aster does. By default those nodes get no value.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Any = self._call("AverageField", {
            "workspace": workspace,
            "request_id": request_id,
            "source": source,
            "region": region,
            "skip_skin": skip_skin,
            "separate_groups": separate_groups,
            "jump": jump,
            "field_name": field_name,
            "new_field_name": new_field_name,
            "steps": steps,
            "base": base,
            "across_folds": across_folds,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def download_surface(
        self,
        mesh: typed.RefLike,
        *,
        region: typed.RegionLike | None = None,
        workspace: str | None = None,
    ) -> Iterator[messages.DownloadSurfaceResponse]:
        """Sends the skin of a mesh or a region as triangles.

        Args:
            mesh: A mesh, or anything that is built on one.
            region: Keys: all, cell_groups, node_groups, cell_names, node_names, cells, nodes. Or
                the name of a cell group.
            workspace: The client's, by default.
        """
        answer: Iterator[messages.DownloadSurfaceResponse] = self._call("DownloadSurface", {
            "workspace": workspace,
            "mesh": mesh,
            "region": region,
        })
        return answer

    def download_surface_values(
        self,
        source: typed.RefLike,
        *,
        field_name: str | None = None,
        step: typed.StepSelectorLike | None = None,
        components: Many[str] | None = None,
        with_norm: bool | None = None,
        region: typed.RegionLike | None = None,
        workspace: str | None = None,
    ) -> Iterator[messages.DownloadSurfaceValuesResponse]:
        """Sends a field's values on the surface that DownloadSurface gives for the same region.

        Args:
            source: A real or integer field, or a result.
            field_name: For a result.
            step: Keys: index, instant, frequency, mode, load_case, node_component, angle,
                tolerance.
            components: All of them if it is empty.
            with_norm: Sends one more component, NORM, which is the norm of the others.
            region: Keys: all, cell_groups, node_groups, cell_names, node_names, cells, nodes. Or
                the name of a cell group.
            workspace: The client's, by default.
        """
        answer: Iterator[messages.DownloadSurfaceValuesResponse] = self._call("DownloadSurfaceValues", {
            "workspace": workspace,
            "source": source,
            "field_name": field_name,
            "step": step,
            "components": components,
            "with_norm": with_norm,
            "region": region,
        })
        return answer

    def define_material(
        self,
        elasticity: typed.ElasticityLike | None = None,
        *,
        properties: Many[typed.PropertyLike] | None = None,
        thermal_expansion: float | None = None,
        conductivity: float | None = None,
        functions: typed.MaterialFunctionsLike | None = None,
        base: typed.RefLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Handle:
        """Declares a material (DEFI_MATERIAU).

        Args:
            elasticity: ELAS. Keys: young_modulus, poisson_ratio, density, damping_factor,
                characteristic_length.
            properties: Keys: name, region, settings.
            thermal_expansion: The strain for one degree (ALPHA).
            conductivity: LAMBDA.
            functions: Coefficients that vary, in place of their constants. Keys: young_modulus,
                poisson_ratio, density, thermal_expansion, expansion_origin, conductivity,
                rebasing_tolerance.
            base: A material that gives the new one all that it has (MATER).
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Handle = self._call("DefineMaterial", {
            "workspace": workspace,
            "request_id": request_id,
            "elasticity": elasticity,
            "properties": properties,
            "thermal_expansion": thermal_expansion,
            "conductivity": conductivity,
            "functions": functions,
            "base": base,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def assign_materials(
        self,
        mesh: typed.RefLike,
        *,
        assignments: Many[typed.MaterialAssignmentLike] | None = None,
        properties: Many[typed.PropertyLike] | None = None,
        temperatures: Many[typed.TemperatureLike] | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Handle:
        """Gives materials to the cells of a mesh (AFFE_MATERIAU). The last one wins.

        Args:
            mesh: A mesh, or a model that stands for its mesh.
            assignments: AFFE. Keys: region, material.
            properties: Keys: name, region, settings.
            temperatures: The last that has a cell wins (AFFE_VARC). Keys: source, value,
                field_name, reference, region, before, after, clock.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Handle = self._call("AssignMaterials", {
            "workspace": workspace,
            "request_id": request_id,
            "mesh": mesh,
            "assignments": assignments,
            "properties": properties,
            "temperatures": temperatures,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def define_characteristics(
        self,
        model: typed.RefLike,
        *,
        shells: Many[typed.ShellSectionLike] | None = None,
        pipes: Many[typed.PipeSectionLike] | None = None,
        fibres: Many[typed.FibreSectionLike] | None = None,
        properties: Many[typed.PropertyLike] | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Handle:
        """Gives thicknesses, layers and sections to structural elements (AFFE_CARA_ELEM).
        A later section replaces an earlier one whole.

        Args:
            model: A handle or a name.
            shells: Every layered shell of the model needs one (COQUE). Keys: region, thickness,
                layers, offset.
            pipes: For pipe elements (POUTRE). Keys: region, layers, sectors.
            fibres: Every multifibre beam of the model needs one (MULTIFIBRE). Keys: region, count.
            properties: Keys: name, region, settings.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Handle = self._call("DefineCharacteristics", {
            "workspace": workspace,
            "request_id": request_id,
            "model": model,
            "shells": shells,
            "pipes": pipes,
            "fibres": fibres,
            "properties": properties,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def define_load(
        self,
        model: typed.RefLike,
        *,
        phenomenon: typed.Phenomenon | int | None = None,
        kinematic: bool | None = None,
        nodal_forces: Many[typed.AppliedForceLike] | None = None,
        edge_forces: Many[typed.AppliedForceLike] | None = None,
        wave: typed.PlaneWaveLike | None = None,
        properties: Many[typed.PropertyLike] | None = None,
        surface_forces: Many[typed.AppliedForceLike] | None = None,
        volume_forces: Many[typed.AppliedForceLike] | None = None,
        accelerations: Many[typed.AccelerationLike] | None = None,
        restating_properties: Many[str] | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Handle:
        """Declares a load (AFFE_CHAR_MECA, AFFE_CHAR_THER, AFFE_CHAR_CINE and their _F forms).

        Args:
            model: A handle or a name.
            phenomenon: If it is given, the model must have it. Values: "mechanics", "thermal",
                "acoustics".
            kinematic: Whether a solver is to eliminate the imposed unknowns (AFFE_CHAR_CINE).
            nodal_forces: A later one replaces only the components that it names (FORCE_NODALE).
                Keys: region, values, functions.
            edge_forces: Likewise, per unit length of the edges of a 3D model (FORCE_ARETE). Keys:
                region, values, functions.
            wave: ONDE_PLANE. Keys: region, kind, direction, velocity, displacement, source,
                surface, source_distance, mirror_distance.
            properties: Keys: name, region, settings.
            surface_forces: Like `nodal_forces`, per unit area of faces, or of the edges of a plane
                model (FORCE_FACE, FORCE_CONTOUR). Beside FX to FZ, PRES pushes against each cell's
                normal, and CISA along an edge (PRES_REP). Keys: region, values, functions.
            volume_forces: Likewise FX to FZ, per unit volume (FORCE_INTERNE). Keys: region, values,
                functions.
            accelerations: They act on the mass of cells, and add up. Keys: region, gravity,
                rotation, magnitude.
            restating_properties: The names of those `properties` that say the same as the last
                three, in a solver's words, such as PRES_REP. They are listed in place of them, and
                are not taken for other forces.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Handle = self._call("DefineLoad", {
            "workspace": workspace,
            "request_id": request_id,
            "model": model,
            "phenomenon": phenomenon,
            "kinematic": kinematic,
            "nodal_forces": nodal_forces,
            "edge_forces": edge_forces,
            "wave": wave,
            "properties": properties,
            "surface_forces": surface_forces,
            "volume_forces": volume_forces,
            "accelerations": accelerations,
            "restating_properties": restating_properties,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def list_properties(
        self,
        source: typed.RefLike,
        *,
        page_size: int | None = None,
        page_token: str | None = None,
        workspace: str | None = None,
    ) -> messages.ListPropertiesResponse:
        """Reads back what was declared of a material, a material field, characteristics or a load.

        Args:
            source: A handle or a name.
            page_size: At most 1000, which is the default.
            page_token
            workspace: The client's, by default.
        """
        answer: messages.ListPropertiesResponse = self._call("ListProperties", {
            "workspace": workspace,
            "source": source,
            "page_size": page_size,
            "page_token": page_token,
        })
        return answer

    def differentiate(
        self,
        source: typed.RefLike,
        *,
        derivative: typed.Derivative | int | None = None,
        components: Many[str] | None = None,
        location: typed.Location | int | None = None,
        body: typed.BodyLike | None = None,
        region: typed.RegionLike | None = None,
        field_name: str | None = None,
        new_field_name: str | None = None,
        steps: typed.StepFilterLike | None = None,
        base: typed.RefLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Any:
        """Computes the gradient of a scalar or a vector, or a vector's divergence or curl.

        Args:
            source: A real or complex field on nodes or cell nodes, or a result.
            derivative: The gradient by default. Values: "gradient", "divergence", "curl".
            components: A scalar, or a vector's X Y or X Y Z. By default the field's only component,
                or else its first vector.
            location: Gauss points by default. Cell nodes get each cell's own value, nodes the plain
                mean of those, and cells the value at their centre. Values: "nodes", "regions",
                "cell_nodes", "gauss_points", "cells".
            body: Keys: model, idealization, thickness, per_radian.
            region: Only these cells count. Keys: all, cell_groups, node_groups, cell_names,
                node_names, cells, nodes. Or the name of a cell group.
            field_name: For a result: the field to work on, at each step that has it.
            new_field_name: For a result: the name of the new field. By default, such as GRAD_ELGA,
                DIV_NOEU or CURL_ELNO.
            steps: For a result: the steps to take. Keys: indices, instants, frequencies, modes,
                load_cases, node_components, angles, tolerance.
            base: For a result: one with the same indices to add the new field to, such as the
                source itself. Without it, the new result holds the new field alone.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Any = self._call("Differentiate", {
            "workspace": workspace,
            "request_id": request_id,
            "source": source,
            "derivative": derivative,
            "components": components,
            "location": location,
            "body": body,
            "region": region,
            "field_name": field_name,
            "new_field_name": new_field_name,
            "steps": steps,
            "base": base,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def compute_strain(
        self,
        source: typed.RefLike,
        *,
        part: typed.StrainPart | int | None = None,
        green: bool | None = None,
        material: typed.MaterialInputLike | None = None,
        temperature: typed.TemperatureLike | None = None,
        stress: typed.RefLike | None = None,
        stress_field_name: str | None = None,
        components: Many[str] | None = None,
        location: typed.Location | int | None = None,
        body: typed.BodyLike | None = None,
        region: typed.RegionLike | None = None,
        field_name: str | None = None,
        new_field_name: str | None = None,
        steps: typed.StepFilterLike | None = None,
        base: typed.RefLike | None = None,
        as_code_aster: bool | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Any:
        """Computes the strain of a displacement, or its thermal, mechanical or plastic part: EPXX to EPYZ,
        whose shears are half the angles.

        Args:
            source: A real or complex displacement on nodes, or a result. A thermal strain takes any
                field, and only its mesh and steps.
            part: The total strain by default. Values: "total", "thermal", "mechanical", "plastic".
            green: Takes the Green-Lagrange strain, which no rotation changes, in place of the small
                strain.
            material: By default, what each step remembers. A total strain needs it in plane stress
                only, for EPZZ. Keys: source, young_modulus, poisson_ratio, thermal_expansion,
                conductivity. Or the handle of a material or a material field, or the name of one.
            temperature: By default, that of the material field. Keys: source, value, field_name,
                reference, region, before, after, clock.
            stress: For a plastic strain: a stress, or a result.
            stress_field_name: For a result of stresses, which is the source unless `stress` gives
                another.
            components: The displacement's X Y or X Y Z, in place of the field's first vector.
            location: As in Differentiate. Values: "nodes", "regions", "cell_nodes", "gauss_points",
                "cells".
            body: Keys: model, idealization, thickness, per_radian.
            region: Only these cells count. Keys: all, cell_groups, node_groups, cell_names,
                node_names, cells, nodes. Or the name of a cell group.
            field_name: For a result: the field to work on, at each step that has it.
            new_field_name: For a result: the name of the new field. By default, such as EPSI_ELGA
                or EPME_NOEU.
            steps: For a result: the steps to take. Keys: indices, instants, frequencies, modes,
                load_cases, node_components, angles, tolerance.
            base: For a result: one with the same indices to add the new field to, such as the
                source itself. Without it, the new result holds the new field alone.
            as_code_aster: As code_aster: in plane strain the thermal strain is not taken off EPZZ;
                it is taken off a mode; and by itself it has the components of EPVC, with zeros if
                there is no temperature.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Any = self._call("ComputeStrain", {
            "workspace": workspace,
            "request_id": request_id,
            "source": source,
            "part": part,
            "green": green,
            "material": material,
            "temperature": temperature,
            "stress": stress,
            "stress_field_name": stress_field_name,
            "components": components,
            "location": location,
            "body": body,
            "region": region,
            "field_name": field_name,
            "new_field_name": new_field_name,
            "steps": steps,
            "base": base,
            "as_code_aster": as_code_aster,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def compute_stress(
        self,
        source: typed.RefLike,
        *,
        material: typed.MaterialInputLike | None = None,
        temperature: typed.TemperatureLike | None = None,
        components: Many[str] | None = None,
        location: typed.Location | int | None = None,
        body: typed.BodyLike | None = None,
        region: typed.RegionLike | None = None,
        field_name: str | None = None,
        new_field_name: str | None = None,
        steps: typed.StepFilterLike | None = None,
        base: typed.RefLike | None = None,
        as_code_aster: bool | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Any:
        """Computes the stress of a displacement, by isotropic linear elasticity on the small strain less
        the thermal one: SIXX to SIYZ.

        Args:
            source: A real or complex displacement on nodes, or a result.
            material: By default, what each step remembers. Keys: source, young_modulus,
                poisson_ratio, thermal_expansion, conductivity. Or the handle of a material or a
                material field, or the name of one.
            temperature: By default, that of the material field. A mode or a harmonic answer has no
                thermal strain. Keys: source, value, field_name, reference, region, before, after,
                clock.
            components: The displacement's X Y or X Y Z, in place of the field's first vector.
            location: As in Differentiate. Values: "nodes", "regions", "cell_nodes", "gauss_points",
                "cells".
            body: Keys: model, idealization, thickness, per_radian.
            region: Only these cells count. Keys: all, cell_groups, node_groups, cell_names,
                node_names, cells, nodes. Or the name of a cell group.
            field_name: For a result: the field to work on, at each step that has it.
            new_field_name: For a result: the name of the new field. By default, such as SIEF_ELGA.
            steps: For a result: the steps to take. Keys: indices, instants, frequencies, modes,
                load_cases, node_components, angles, tolerance.
            base: For a result: one with the same indices to add the new field to, such as the
                source itself. Without it, the new result holds the new field alone.
            as_code_aster: Takes the thermal strain off a mode too, as code_aster does.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Any = self._call("ComputeStress", {
            "workspace": workspace,
            "request_id": request_id,
            "source": source,
            "material": material,
            "temperature": temperature,
            "components": components,
            "location": location,
            "body": body,
            "region": region,
            "field_name": field_name,
            "new_field_name": new_field_name,
            "steps": steps,
            "base": base,
            "as_code_aster": as_code_aster,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def compute_energy(
        self,
        source: typed.RefLike,
        *,
        material: typed.MaterialInputLike | None = None,
        temperature: typed.TemperatureLike | None = None,
        components: Many[str] | None = None,
        location: typed.Location | int | None = None,
        per_cell: bool | None = None,
        body: typed.BodyLike | None = None,
        region: typed.RegionLike | None = None,
        field_name: str | None = None,
        new_field_name: str | None = None,
        steps: typed.StepFilterLike | None = None,
        base: typed.RefLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Any:
        """Computes the elastic energy of a stress, TOTALE: half of stress : compliance : stress.

        Args:
            source: A real stress at any location, or a result.
            material: By default, what each step remembers. Keys: source, young_modulus,
                poisson_ratio, thermal_expansion, conductivity. Or the handle of a material or a
                material field, or the name of one.
            temperature: For constants that depend on it. By default, that of the material field.
                Keys: source, value, field_name, reference, region, before, after, clock.
            components: The stress's XX YY ZZ XY, then XZ YZ in 3D, in place of the field's first
                tensor.
            location: Where the energy for a unit of volume is given (ENEL), as in Differentiate.
                Values: "nodes", "regions", "cell_nodes", "gauss_points", "cells".
            per_cell: Gives each cell's energy instead, with the body's thickness or its turn
                (ENEL_ELEM).
            body: Keys: model, idealization, thickness, per_radian.
            region: Only these cells count. Keys: all, cell_groups, node_groups, cell_names,
                node_names, cells, nodes. Or the name of a cell group.
            field_name: For a result: the field to work on, at each step that has it.
            new_field_name: For a result: the name of the new field. By default, such as ENEL_ELGA.
            steps: For a result: the steps to take. Keys: indices, instants, frequencies, modes,
                load_cases, node_components, angles, tolerance.
            base: For a result: one with the same indices to add the new field to, such as the
                source itself. Without it, the new result holds the new field alone.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Any = self._call("ComputeEnergy", {
            "workspace": workspace,
            "request_id": request_id,
            "source": source,
            "material": material,
            "temperature": temperature,
            "components": components,
            "location": location,
            "per_cell": per_cell,
            "body": body,
            "region": region,
            "field_name": field_name,
            "new_field_name": new_field_name,
            "steps": steps,
            "base": base,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def compute_heat_flux(
        self,
        source: typed.RefLike,
        *,
        material: typed.MaterialInputLike | None = None,
        component: str | None = None,
        location: typed.Location | int | None = None,
        body: typed.BodyLike | None = None,
        region: typed.RegionLike | None = None,
        field_name: str | None = None,
        new_field_name: str | None = None,
        steps: typed.StepFilterLike | None = None,
        base: typed.RefLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Any:
        """Computes the heat flux of a temperature, by Fourier's law: FLUX, FLUY and FLUZ.

        Args:
            source: A real temperature on nodes or cell nodes, or a result.
            material: By default, what each step remembers. Keys: source, young_modulus,
                poisson_ratio, thermal_expansion, conductivity. Or the handle of a material or a
                material field, or the name of one.
            component: The temperature, if the field has several components and none is TEMP.
            location: As in Differentiate. Values: "nodes", "regions", "cell_nodes", "gauss_points",
                "cells".
            body: Keys: model, idealization, thickness, per_radian.
            region: Only these cells count. Keys: all, cell_groups, node_groups, cell_names,
                node_names, cells, nodes. Or the name of a cell group.
            field_name: For a result: the field to work on, at each step that has it.
            new_field_name: For a result: the name of the new field. By default, such as FLUX_ELGA.
            steps: For a result: the steps to take. Keys: indices, instants, frequencies, modes,
                load_cases, node_components, angles, tolerance.
            base: For a result: one with the same indices to add the new field to, such as the
                source itself. Without it, the new result holds the new field alone.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Any = self._call("ComputeHeatFlux", {
            "workspace": workspace,
            "request_id": request_id,
            "source": source,
            "material": material,
            "component": component,
            "location": location,
            "body": body,
            "region": region,
            "field_name": field_name,
            "new_field_name": new_field_name,
            "steps": steps,
            "base": base,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def upload_file(
        self,
        name: str | None = None,
        *,
        size: int | None = None,
        data: bytes | None = None,
        output_name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
        rest: Iterable[messages.UploadFileRequest | Fields] = (),
    ) -> Handle:
        """Stores a file, to be inspected and imported. The first message announces it, and every
        message may carry data. A stream that falls short of the announced size leaves nothing.

        Args:
            name: The client's name for the file, without folders.
            size: The size of the whole file, in bytes.
            data: The next bytes: 1 MiB is a good amount.
            output_name: Publishes under this name. Without one, the concept goes with its last
                handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
            rest: The messages that follow the first. An iterator is never retried.
        """
        answer: Handle = self._call("UploadFile", {
            "workspace": workspace,
            "request_id": request_id,
            "name": name,
            "size": size,
            "data": data,
            "output": {"name": output_name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        }, rest)
        return answer

    def join_files(
        self,
        name: str | None = None,
        *,
        parts: Several[typed.FileSourceLike] | None = None,
        output_name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Handle:
        """Stores a file made of parts, for a client that cannot stream, such as a browser: store each
        chunk as a file of one inline part, then join the stored chunks and delete them.

        Args:
            name: The client's name for the whole file. By default, that of the first part.
            parts: In order. Keys: upload, data, in_place, name. Or the path of a file, or the
                file's bytes, or the handle of an upload.
            output_name: Publishes under this name. Without one, the concept goes with its last
                handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Handle = self._call("JoinFiles", {
            "workspace": workspace,
            "request_id": request_id,
            "name": name,
            "parts": parts,
            "output": {"name": output_name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def reach_file(
        self,
        file: typed.FileInPlaceLike | None = None,
        *,
        workspace: str | None = None,
    ) -> messages.ReachFileResponse:
        """Tells whether the server can read a file where it lies. If not, upload it.

        Args:
            file: Keys: path, stamp.
            workspace: The client's, by default.
        """
        answer: messages.ReachFileResponse = self._call("ReachFile", {
            "workspace": workspace,
            "file": file,
        })
        return answer

    def inspect_file(
        self,
        file: typed.FileSourceLike | None = None,
        *,
        series: Several[typed.FileSourceLike] | None = None,
        encoding: str | None = None,
        workspace: str | None = None,
    ) -> messages.InspectFileResponse:
        """Lists the meshes, fields and steps of a file. Of a MED file, no value is loaded.

        Args:
            file: Keys: upload, data, in_place, name. Or the path of a file, or the file's bytes, or
                the handle of an upload.
            series: The files that it names: pieces, includes, heavy data. Each is called by its
                path from the file's folder, or by its bare name if no other has that. Keys: upload,
                data, in_place, name. Or the path of a file, or the file's bytes, or the handle of
                an upload.
            encoding: The encoding of the file, such as "windows-1252". By default, what is not
                UTF-8 is guessed.
            workspace: The client's, by default.
        """
        answer: messages.InspectFileResponse = self._call("InspectFile", {
            "workspace": workspace,
            "file": file,
            "series": series,
            "encoding": encoding,
        })
        return answer

    def import_mesh(
        self,
        file: typed.FileSourceLike | None = None,
        *,
        mesh_name: str | None = None,
        format: typed.FileFormat | int | None = None,
        encoding: str | None = None,
        by_rank: bool | None = None,
        series: Several[typed.FileSourceLike] | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Mesh:
        """Reads a mesh with its groups (LIRE_MAILLAGE). Warnings name its inverted and flat cells and
        its orphan nodes.

        Args:
            file: Keys: upload, data, in_place, name. Or the path of a file, or the file's bytes, or
                the handle of an upload.
            mesh_name: Which mesh of a MED file; by default the first in name order (NOM_MED).
            format: Refuses a file of any other format (FORMAT). Values: "med", "mail", "gmsh",
                "vtu", "pvd", "inp", "frd", "dat", "vtk", "vtp", "pvtu", "vtm", "vtkhdf", "stl",
                "exodus", "xdmf", "unv", "vts".
            encoding: The encoding of the file, such as "windows-1252". By default, what is not
                UTF-8 is guessed.
            by_rank: Calls nodes and cells after their rank, as code_aster does, and leaves out the
                file's numbers and MED's names. The names of a .mail file are always kept.
            series: The files that it names: pieces, includes, heavy data. Each is called by its
                path from the file's folder, or by its bare name if no other has that. Keys: upload,
                data, in_place, name. Or the path of a file, or the file's bytes, or the handle of
                an upload.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Mesh = self._call("ImportMesh", {
            "workspace": workspace,
            "request_id": request_id,
            "file": file,
            "mesh_name": mesh_name,
            "format": format,
            "encoding": encoding,
            "by_rank": by_rank,
            "series": series,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def import_field(
        self,
        file: typed.FileSourceLike | None = None,
        *,
        mesh: typed.RefLike | None = None,
        model: typed.RefLike | None = None,
        field: typed.FieldImportLike | None = None,
        step: typed.StepSelectorLike | None = None,
        numbers: typed.StepNumbersLike | None = None,
        gaps: typed.Gaps | int | None = None,
        mesh_name: str | None = None,
        series: Several[typed.FileSourceLike] | None = None,
        encoding: str | None = None,
        by_rank: bool | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Field:
        """Reads one step of one field (LIRE_CHAMP).

        Args:
            file: Keys: upload, data, in_place, name. Or the path of a file, or the file's bytes, or
                the handle of an upload.
            mesh: The mesh to put it on; by default the model's, or else a new one from the file
                (MAILLAGE). It may list the file's nodes and cells in any order. Another mesh is
                refused.
            model: Lays a field on cells out as this model does. Without one it keeps the file's
                points (MODELE).
            field: Keys: name_in_file, name, location, quantity, components_in_file, components,
                imaginary_name_in_file, as_stored.
            step: By index, instant, frequency or load case. A field with one step needs neither
                this nor `numbers`. Keys: index, instant, frequency, mode, load_case,
                node_component, angle, tolerance.
            numbers: In place of `step`. Keys: time_step, iteration.
            gaps: Values: "zero", "refuse".
            mesh_name: Looks only among the fields of this mesh of the file (NOM_MAIL_MED).
            series: The files that it names: pieces, includes, heavy data. Each is called by its
                path from the file's folder, or by its bare name if no other has that. Keys: upload,
                data, in_place, name. Or the path of a file, or the file's bytes, or the handle of
                an upload.
            encoding: The encoding of the file, such as "windows-1252". By default, what is not
                UTF-8 is guessed.
            by_rank: Gives the file's k-th node to the mesh's k-th, and likewise for the cells of
                each type, as code_aster does. It serves a mesh whose nodes have moved, with the
                warning MESH_DIFFERS.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Field = self._call("ImportField", {
            "workspace": workspace,
            "request_id": request_id,
            "file": file,
            "mesh": mesh,
            "model": model,
            "field": field,
            "step": step,
            "numbers": numbers,
            "gaps": gaps,
            "mesh_name": mesh_name,
            "series": series,
            "encoding": encoding,
            "by_rank": by_rank,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def import_result(
        self,
        file: typed.FileSourceLike | None = None,
        *,
        mesh: typed.RefLike | None = None,
        model: typed.RefLike | None = None,
        kind: typed.ResultKind | int | None = None,
        fields: Many[typed.FieldImportLike] | None = None,
        steps: typed.StepFilterLike | None = None,
        earliest: float | None = None,
        latest: float | None = None,
        gaps: typed.Gaps | int | None = None,
        mesh_name: str | None = None,
        series: Several[typed.FileSourceLike] | None = None,
        encoding: str | None = None,
        by_rank: bool | None = None,
        materials: typed.RefLike | None = None,
        characteristics: typed.RefLike | None = None,
        excitations: Many[typed.ExcitationLike] | None = None,
        case_names: Many[str] | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Result:
        """Reads fields at several steps (LIRE_RESU). With a file alone, it reads everything.

        Args:
            file: Keys: upload, data, in_place, name. Or the path of a file, or the file's bytes, or
                the handle of an upload.
            mesh: The mesh to put it on; by default the model's, or else a new one from the file
                (MAILLAGE). It may list the file's nodes and cells in any order. Another mesh is
                refused.
            model: Lays fields on cells out as this model does. Without one they keep the file's
                points (MODELE).
            kind: By default load cases if the steps have names; modes or harmonic if the file says
                so; else thermal or nonlinear if that kind can hold all the fields; and else generic
                (TYPE_RESU). In a kind that is indexed by frequency, the file's times are the
                frequencies. Of a file that has several kinds of step, it chooses its own. Values:
                "elastic", "nonlinear", "thermal", "drying", "state_variables", "loading",
                "transient", "harmonic", "load_cases", "modes", "complex_modes", "fourier_elastic",
                "fourier_thermal", "generic".
            fields: By default all the fields of the mesh. Keys: name_in_file, name, location,
                quantity, components_in_file, components, imaginary_name_in_file, as_stored.
            steps: By index, instant, frequency or load case; all by default. An index that the file
                lacks is skipped with a warning. Steps chosen by instant or frequency take the
                values asked for, and the indices 1, 2, ... in that order. Keys: indices, instants,
                frequencies, modes, load_cases, node_components, angles, tolerance.
            earliest: Leaves out the steps before this time.
            latest: Leaves out the steps after this time.
            gaps: Values: "zero", "refuse".
            mesh_name: Looks only among the fields of this mesh of the file.
            series: The files that it names: pieces, includes, heavy data. Each is called by its
                path from the file's folder, or by its bare name if no other has that. Keys: upload,
                data, in_place, name. Or the path of a file, or the file's bytes, or the handle of
                an upload.
            encoding: The encoding of the file, such as "windows-1252". By default, what is not
                UTF-8 is guessed.
            by_rank: Gives the file's k-th node to the mesh's k-th, and likewise for the cells of
                each type, as code_aster does. It serves a mesh whose nodes have moved, with the
                warning MESH_DIFFERS.
            materials: What all steps remember beside their model. CHAM_MATER.
            characteristics: CARA_ELEM.
            excitations: EXCIT. Keys: load, functions, settings.
            case_names: Names the steps that are read, in their order, and makes them load cases. Of
                code_aster's load cases, a MED file holds no name.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Result = self._call("ImportResult", {
            "workspace": workspace,
            "request_id": request_id,
            "file": file,
            "mesh": mesh,
            "model": model,
            "kind": kind,
            "fields": fields,
            "steps": steps,
            "earliest": earliest,
            "latest": latest,
            "gaps": gaps,
            "mesh_name": mesh_name,
            "series": series,
            "encoding": encoding,
            "by_rank": by_rank,
            "materials": materials,
            "characteristics": characteristics,
            "excitations": excitations,
            "case_names": case_names,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def export_file(
        self,
        file_name: str | None = None,
        *,
        items: Several[typed.ExportItemLike] | None = None,
        format: typed.FileFormat | int | None = None,
        med_version: str | None = None,
        vtk_version: str | None = None,
        elements: Several[typed.DeckElementLike] | None = None,
        only_cells: typed.RegionLike | None = None,
        server_folder: str | None = None,
        workspace: str | None = None,
    ) -> Iterator[messages.ExportFileResponse]:
        """Writes meshes, fields and results (IMPR_RESU). MED and .mail give one file. VTU gives one file
        a step, and a PVD file that lists them if there are several.

        Args:
            file_name: Without folders, such as "weld.med". The VTU files of "weld.pvd" are
                "weld_0000.vtu" and so on.
            items: RESU. In VTU and .mail, all must be on one mesh. Keys: concept, name,
                field_names, names_in_file, steps, components, region, part, card. Or a handle, or
                the name of a concept.
            format: By default, the one that the name ends with: .med, .rmed, .mmed, .vtu, .pvd,
                .vtkhdf or .mail. Values: "med", "mail", "gmsh", "vtu", "pvd", "inp", "frd", "dat",
                "vtk", "vtp", "pvtu", "vtm", "vtkhdf", "stl", "exodus", "xdmf", "unv", "vts".
            med_version: "3.3.1" (the default), "4.0.0", "4.1.0" or "4.2.0" (VERSION_MED).
            vtk_version: The version of VTK that will read a VTU, PVD or VTKHDF file, such as "9.5";
                by default 9.7. Up to 9.6, VTK wants the nodes of a wedge in another order.
            elements: Which of CalculiX's elements the cells are in an .inp file. A later one
                overrides an earlier. By default they are fully integrated: C3D20, S8, CPS8, B32 and
                so on. Keys: name, region. Or the name of an element.
            only_cells: Writes only these cells and their nodes, which keep their numbers and
                groups. Keys: all, cell_groups, node_groups, cell_names, node_names, cells, nodes.
                Or the name of a cell group.
            server_folder: A folder on the server's machine, spelt as the path of a `FileInPlace`.
                If the server may write there, each file whose name is free appears there once all
                are whole. The others are sent.
            workspace: The client's, by default.
        """
        answer: Iterator[messages.ExportFileResponse] = self._call("ExportFile", {
            "workspace": workspace,
            "file_name": file_name,
            "items": items,
            "format": format,
            "med_version": med_version,
            "vtk_version": vtk_version,
            "elements": elements,
            "only_cells": only_cells,
            "server_folder": server_folder,
        })
        return answer

    def create_numbering(
        self,
        model: typed.RefLike,
        *,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Handle:
        """Numbers the unknowns of a model, by node and then by component (NUME_DDL).

        Args:
            model: A handle or a name.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Handle = self._call("CreateNumbering", {
            "workspace": workspace,
            "request_id": request_id,
            "model": model,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def import_numbering(
        self,
        file: typed.FileSourceLike | None = None,
        *,
        mesh: typed.RefLike,
        encoding: str | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Handle:
        """Reads a numbering from a text file of one equation a line: "N12 DX", "N1 LAGR:DX" or
        "- LAGR:MPC".

        Args:
            file: Keys: upload, data, in_place, name. Or the path of a file, or the file's bytes, or
                the handle of an upload.
            mesh: A model, which gives the quantity; or a mesh, for DEPL_R.
            encoding: The encoding of the file, such as "windows-1252". By default, what is not
                UTF-8 is guessed.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Handle = self._call("ImportNumbering", {
            "workspace": workspace,
            "request_id": request_id,
            "file": file,
            "mesh": mesh,
            "encoding": encoding,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def upload_numbering(
        self,
        mesh: typed.RefLike,
        *,
        names: Many[str] | None = None,
        equation_count: int | None = None,
        data: bytes | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
        rest: Iterable[messages.UploadNumberingRequest | Fields] = (),
    ) -> Handle:
        """Takes a numbering as a stream. After the first message, only `data` may be set.

        Args:
            mesh: A model, which gives the quantity; or a mesh, for DEPL_R.
            names: The names that equations have: components, "LAGR:DX" and the like, and
                "LAGR:MPC".
            equation_count
            data: The next bytes of two arrays of little-endian uint32, put end to end and cut
                anywhere: each equation's node, which is 4294967295 for LAGR:MPC; then its position
                in `names`.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
            rest: The messages that follow the first. An iterator is never retried.
        """
        answer: Handle = self._call("UploadNumbering", {
            "workspace": workspace,
            "request_id": request_id,
            "mesh": mesh,
            "names": names,
            "equation_count": equation_count,
            "data": data,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        }, rest)
        return answer

    def import_matrix(
        self,
        file: typed.FileSourceLike | None = None,
        *,
        numbering: typed.RefLike,
        materials: typed.RefLike | None = None,
        encoding: str | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Handle:
        """Reads a matrix from a Matrix Market file, in the order of a numbering.

        Args:
            file: Keys: upload, data, in_place, name. Or the path of a file, or the file's bytes, or
                the handle of an upload.
            numbering: NUME_DDL.
            materials: The materials that it was assembled with, which AssembleLoads may use
                (CHAM_MATER).
            encoding: The encoding of the file, such as "windows-1252". By default, what is not
                UTF-8 is guessed.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Handle = self._call("ImportMatrix", {
            "workspace": workspace,
            "request_id": request_id,
            "file": file,
            "numbering": numbering,
            "materials": materials,
            "encoding": encoding,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def upload_matrix(
        self,
        numbering: typed.RefLike,
        *,
        materials: typed.RefLike | None = None,
        size: int | None = None,
        entry_count: int | None = None,
        symmetric: bool | None = None,
        data: bytes | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
        rest: Iterable[messages.UploadMatrixRequest | Fields] = (),
    ) -> Handle:
        """Takes a matrix as a stream. After the first message, only `data` may be set.

        Args:
            numbering: A handle or a name.
            materials: The materials that it was assembled with, which AssembleLoads may use.
            size: The number of its rows and of its columns, which must be that of the equations.
            entry_count
            symmetric: The entries are one triangle of a symmetric matrix.
            data: The next bytes of three little-endian arrays, put end to end and cut anywhere:
                each entry's row, from 0, as a uint32; its column, likewise; its value, as a double.
                Entries at one position add up.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
            rest: The messages that follow the first. An iterator is never retried.
        """
        answer: Handle = self._call("UploadMatrix", {
            "workspace": workspace,
            "request_id": request_id,
            "numbering": numbering,
            "materials": materials,
            "size": size,
            "entry_count": entry_count,
            "symmetric": symmetric,
            "data": data,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        }, rest)
        return answer

    def compute_motion_forces(
        self,
        motion: typed.RefLike,
        *,
        damping: typed.RefLike,
        stiffness: typed.RefLike | None = None,
        instants: typed.RealsLike | None = None,
        tolerance: typed.ToleranceLike | None = None,
        kind: typed.ResultKind | int | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Result:
        """Gives damping times velocity, plus stiffness times displacement (CREA_RESU, KUCV).

        Args:
            motion: It holds VITE, and DEPL if a stiffness is given (RESU_INIT). What they lack
                counts as 0, and so do their Lagrange terms.
            damping: MATR_AMOR.
            stiffness: In the same numbering (MATR_RIGI).
            instants: Each must match a step: nothing is interpolated. Keys: values, list. Or the
                handle of a stored list, or one or more numbers, or the name of a stored list.
            tolerance: Keys: relative, absolute.
            kind: Values: "elastic", "nonlinear", "thermal", "drying", "state_variables", "loading",
                "transient", "harmonic", "load_cases", "modes", "complex_modes", "fourier_elastic",
                "fourier_thermal", "generic".
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Result = self._call("ComputeMotionForces", {
            "workspace": workspace,
            "request_id": request_id,
            "motion": motion,
            "damping": damping,
            "stiffness": stiffness,
            "instants": instants,
            "tolerance": tolerance,
            "kind": kind,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def convert_transient(
        self,
        source: typed.RefLike,
        *,
        field_name: str | None = None,
        numbering: typed.RefLike,
        instants: typed.RealsLike | None = None,
        tolerance: typed.ToleranceLike | None = None,
        kind: typed.ResultKind | int | None = None,
        coefficient: float | None = None,
        zeroed_components: Many[str] | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Result:
        """Gives a multiple of a nodal field of a result, in a numbering (CREA_RESU, CONV_RESU).

        Args:
            source: RESU_INIT.
            field_name: What it lacks counts as 0, and so do its Lagrange terms (NOM_CHAM_INIT).
            numbering: A numbering, or a matrix that stands for its own (NUME_DDL, MATR_RIGI).
            instants: Each must match a step: nothing is interpolated. Keys: values, list. Or the
                handle of a stored list, or one or more numbers, or the name of a stored list.
            tolerance: Keys: relative, absolute.
            kind: Values: "elastic", "nonlinear", "thermal", "drying", "state_variables", "loading",
                "transient", "harmonic", "load_cases", "modes", "complex_modes", "fourier_elastic",
                "fourier_thermal", "generic".
            coefficient: 1 by default (COEF).
            zeroed_components: Components to set to 0 (DDL_EXCLUS).
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Result = self._call("ConvertTransient", {
            "workspace": workspace,
            "request_id": request_id,
            "source": source,
            "field_name": field_name,
            "numbering": numbering,
            "instants": instants,
            "tolerance": tolerance,
            "kind": kind,
            "coefficient": coefficient,
            "zeroed_components": zeroed_components,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def assemble_loads(
        self,
        loads: Several[typed.RefLike] | None = None,
        *,
        numbering: typed.RefLike,
        materials: typed.RefLike | None = None,
        instants: typed.RealsLike | None = None,
        kind: typed.ResultKind | int | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Result:
        """Sums nodal forces, edge forces and plane waves at each instant (CREA_RESU, CONV_CHAR).

        Args:
            loads: One that is listed twice counts twice (CHARGE).
            numbering: A numbering, or a matrix that stands for its own (MATR_RIGI).
            materials: Waves need them. By default they are the matrix's (CHAM_MATER).
            instants: Keys: values, list. Or the handle of a stored list, or one or more numbers, or
                the name of a stored list.
            kind: Values: "elastic", "nonlinear", "thermal", "drying", "state_variables", "loading",
                "transient", "harmonic", "load_cases", "modes", "complex_modes", "fourier_elastic",
                "fourier_thermal", "generic".
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Result = self._call("AssembleLoads", {
            "workspace": workspace,
            "request_id": request_id,
            "loads": loads,
            "numbering": numbering,
            "materials": materials,
            "instants": instants,
            "kind": kind,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def explode_mesh(
        self,
        source: typed.RefLike,
        *,
        field_names: Many[str] | None = None,
        region: typed.RegionLike | None = None,
        shrink: float | None = None,
        minimum_size: float | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Mesh:
        """Cuts each plane or solid cell into linear pieces that each belong to one Gauss point and share
        no node (CREA_MAILLAGE, ECLA_PG).

        Args:
            source: Says where the Gauss points are: a model (MODELE), or a result through its own
                fields.
            field_names: Such as "SIEF_ELGA" (NOM_CHAM). They must share their points. With none, a
                model gives the usual points of its main cells, and a result those of all its real
                fields at Gauss points.
            region: Keys: all, cell_groups, node_groups, cell_names, node_names, cells, nodes. Or
                the name of a cell group.
            shrink: Scales each piece about its centre: above 0 and at most 1. The default is 0.9
                (SHRINK).
            minimum_size: Stretches a quadrangular piece that is thinner than this, before it
                shrinks (TAILLE_MIN).
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Mesh = self._call("ExplodeMesh", {
            "workspace": workspace,
            "request_id": request_id,
            "source": source,
            "field_names": field_names,
            "region": region,
            "shrink": shrink,
            "minimum_size": minimum_size,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def explode_result(
        self,
        result: typed.RefLike,
        *,
        exploded_mesh: typed.RefLike,
        model: typed.RefLike | None = None,
        field_names: Many[str] | None = None,
        region: typed.RegionLike | None = None,
        steps: typed.StepFilterLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Result:
        """Turns a result's fields at Gauss points into nodal fields of an exploded mesh: every node of a
        piece carries its point's values (CREA_RESU, ECLA_PG).

        Args:
            result: RESU_INIT.
            exploded_mesh: What ExplodeMesh made from the same source, fields and region (MAILLAGE).
            model: The model, if the mesh was exploded from one (MODELE_INIT).
            field_names: With none, all real fields at Gauss points (NOM_CHAM).
            region: Keys: all, cell_groups, node_groups, cell_names, node_names, cells, nodes. Or
                the name of a cell group.
            steps: Keys: indices, instants, frequencies, modes, load_cases, node_components, angles,
                tolerance.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Result = self._call("ExplodeResult", {
            "workspace": workspace,
            "request_id": request_id,
            "result": result,
            "exploded_mesh": exploded_mesh,
            "model": model,
            "field_names": field_names,
            "region": region,
            "steps": steps,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def count_cycles(
        self,
        signal: typed.SignalLike | None = None,
        *,
        repeating: bool | None = None,
        factor: float | None = None,
        gate: float | None = None,
        curve: typed.SnCurveLike | None = None,
        mean_correction: typed.MeanCorrectionLike | None = None,
        as_code_aster: bool | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Table:
        """Counts the cycles of one signal by the rainflow method (POST_FATIGUE). The table has a row for
        each: MINIMUM, MAXIMUM, RANGE, MEAN, COUNT (1, or 0.5) and, with a curve, DAMAGE.

        Args:
            signal: Keys: values, source, column. Or the handle of a list or a function, or one or
                more numbers, or the name of a list or a function.
            repeating: The signal repeats, so all its cycles close, as in code_aster. By default,
                the ranges that stay open count as half cycles, as in ASTM E1049.
            factor: Multiplies the signal, as a notch does (KT).
            gate: Swings no larger than this are taken out of the multiplied signal first
                (DELTA_OSCI).
            curve: Keys: function, basquin, by_range, endurance_limit, straight_extension.
            mean_correction: Keys: rule, strength, tension_only.
            as_code_aster: The gate keeps the signal's first value in place of its first turning
                point, and does not look across the end of a period. This can shorten a large range,
                or lose it.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Table = self._call("CountCycles", {
            "workspace": workspace,
            "request_id": request_id,
            "signal": signal,
            "repeating": repeating,
            "factor": factor,
            "gate": gate,
            "curve": curve,
            "mean_correction": mean_correction,
            "as_code_aster": as_code_aster,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def compute_damage(
        self,
        source: typed.RefLike | None = None,
        *,
        field_name: str | None = None,
        steps: typed.StepFilterLike | None = None,
        unit_loads: Many[typed.UnitLoadLike] | None = None,
        equivalent: typed.CountedStress | int | None = None,
        components: Many[str] | None = None,
        curve: typed.SnCurveLike | None = None,
        mean_correction: typed.MeanCorrectionLike | None = None,
        repeating: bool | None = None,
        factor: float | None = None,
        region: typed.RegionLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Field:
        """Gives Miner's sum at each place of a stress field, as DOMA of a DOMA_R field (CALC_FATIGUE).
        The life is 1 / DOMA times the history.

        Args:
            source: A result, whose steps are read in the order of their instants. It may be larger
                than memory.
            field_name: The result's field of stresses.
            steps: The result's steps to take. Keys: indices, instants, frequencies, modes,
                load_cases, node_components, angles, tolerance.
            unit_loads: The stress is the sum of each one's field times its history. No step of it
                is stored. Keys: source, field_name, step, history.
            equivalent: What to count of a tensor. Without it, one component is counted as it is.
                Values: "signed_von_mises", "largest_principal".
            components: That one component, which a field of one need not name. With `equivalent`,
                the tensor to read in place of the field's first, as for DeriveField.
            curve: Keys: function, basquin, by_range, endurance_limit, straight_extension.
            mean_correction: Keys: rule, strength, tension_only.
            repeating: The history repeats, so all its cycles close, as in code_aster. By default,
                the ranges that stay open count as half cycles, as in ASTM E1049.
            factor: Multiplies the stress, as a notch does.
            region: Other nodes or cells get no value. Keys: all, cell_groups, node_groups,
                cell_names, node_names, cells, nodes. Or the name of a cell group.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Field = self._call("ComputeDamage", {
            "workspace": workspace,
            "request_id": request_id,
            "source": source,
            "field_name": field_name,
            "steps": steps,
            "unit_loads": unit_loads,
            "equivalent": equivalent,
            "components": components,
            "curve": curve,
            "mean_correction": mean_correction,
            "repeating": repeating,
            "factor": factor,
            "region": region,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def compute_nodal_forces(
        self,
        source: typed.RefLike,
        *,
        components: Many[str] | None = None,
        body: typed.BodyLike | None = None,
        region: typed.RegionLike | None = None,
        field_name: str | None = None,
        new_field_name: str | None = None,
        steps: typed.StepFilterLike | None = None,
        base: typed.RefLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Any:
        """Gives the forces that must act on the nodes to hold a stress in balance (FORC_NODA).

        Args:
            source: A real stress on Gauss points, cell nodes, cells or nodes, or a result.
            components: The components to read in place of the field's first tensor, as for
                DeriveField.
            body: Keys: model, idealization, thickness, per_radian.
            region: Only these cells count, as in a free-body diagram. The body's other nodes get
                zeros. Keys: all, cell_groups, node_groups, cell_names, node_names, cells, nodes. Or
                the name of a cell group.
            field_name: For a result: the stress, at each step that has it.
            new_field_name: For a result: the name of the new field; FORC_NODA by default.
            steps: For a result: the steps to take. Keys: indices, instants, frequencies, modes,
                load_cases, node_components, angles, tolerance.
            base: For a result: one with the same indices to add the new field to, such as the
                source itself.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Any = self._call("ComputeNodalForces", {
            "workspace": workspace,
            "request_id": request_id,
            "source": source,
            "components": components,
            "body": body,
            "region": region,
            "field_name": field_name,
            "new_field_name": new_field_name,
            "steps": steps,
            "base": base,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def compute_load_forces(
        self,
        mesh: typed.RefLike,
        *,
        loads: Many[typed.LoadingLike] | None = None,
        body: typed.BodyLike | None = None,
        matter: typed.MatterLike | None = None,
        instant: float | None = None,
        new_field_name: str | None = None,
        steps: typed.StepFilterLike | None = None,
        base: typed.RefLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Any:
        """Shares pressures, tractions, weight and other loads among the nodes, by the shape functions.

        Args:
            mesh: A mesh, or a model. The answer is a result if a load is one, and else a field.
            loads: They add up. Keys: load, pressure, pressure_field, traction, traction_field,
                body_force, gravity, rotation, nodal_forces, region, field_name, multiplier.
            body: Keys: model, idealization, thickness, per_radian.
            matter: Keys: density, materials, sections.
            instant: For functions of INST, where no result gives the instant.
            new_field_name: For a result: the name of the new field; FORC_NODA by default.
            steps: For a result: the steps to take. Keys: indices, instants, frequencies, modes,
                load_cases, node_components, angles, tolerance.
            base: For a result: one with the same indices to add the new field to.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Any = self._call("ComputeLoadForces", {
            "workspace": workspace,
            "request_id": request_id,
            "mesh": mesh,
            "loads": loads,
            "body": body,
            "matter": matter,
            "instant": instant,
            "new_field_name": new_field_name,
            "steps": steps,
            "base": base,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def compute_reactions(
        self,
        source: typed.RefLike,
        *,
        components: Many[str] | None = None,
        loads: Many[typed.LoadingLike] | None = None,
        body: typed.BodyLike | None = None,
        matter: typed.MatterLike | None = None,
        region: typed.RegionLike | None = None,
        instant: float | None = None,
        field_name: str | None = None,
        new_field_name: str | None = None,
        steps: typed.StepFilterLike | None = None,
        base: typed.RefLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Any:
        """Gives the nodal forces of a stress less those of the loads: what the supports exert on the
        body (REAC_NODA).

        Args:
            source: A stress or a result, as for ComputeNodalForces.
            components
            loads: By default, those that each step of a result remembers (EXCIT). A load that holds
                a force which is only kept as text is refused. Keys: load, pressure, pressure_field,
                traction, traction_field, body_force, gravity, rotation, nodal_forces, region,
                field_name, multiplier.
            body: Keys: model, idealization, thickness, per_radian.
            matter: By default, the materials that each step of a result remembers. Keys: density,
                materials, sections.
            region: Only these cells and their loads count, so list their loaded skin too. Forces on
                nodes always count. Keys: all, cell_groups, node_groups, cell_names, node_names,
                cells, nodes. Or the name of a cell group.
            instant: For functions of INST, where no result gives the instant.
            field_name: For a result: the stress, at each step that has it.
            new_field_name: For a result: the name of the new field; REAC_NODA by default.
            steps: For a result: the steps to take. Keys: indices, instants, frequencies, modes,
                load_cases, node_components, angles, tolerance.
            base: For a result: one with the same indices to add the new field to, such as the
                source itself.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Any = self._call("ComputeReactions", {
            "workspace": workspace,
            "request_id": request_id,
            "source": source,
            "components": components,
            "loads": loads,
            "body": body,
            "matter": matter,
            "region": region,
            "instant": instant,
            "field_name": field_name,
            "new_field_name": new_field_name,
            "steps": steps,
            "base": base,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def compute_resultant(
        self,
        source: typed.RefLike,
        *,
        regions: Several[typed.RegionLike] | None = None,
        about: typed.XyzLike | str | None = None,
        components: Many[str] | None = None,
        moment_components: Many[str] | None = None,
        axisymmetric: bool | None = None,
        field_name: str | None = None,
        steps: typed.StepFilterLike | None = None,
        rotated: typed.RotatedFrameLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Table:
        """Sums nodal forces, and their moments about a point. The table has a row for each step and
        region, with REGION, FORCE_X, FORCE_Y, FORCE_Z, MOMENT_X, MOMENT_Y and MOMENT_Z.

        Args:
            source: A real nodal field, or a result.
            regions: Each gets a row. By default, all nodes. Keys: all, cell_groups, node_groups,
                cell_names, node_names, cells, nodes. Or the name of a cell group.
            about: The point that moments are taken about; the origin by default (POINT). Keys: x,
                y, z. Or two or three coordinates. Or the name of a group of one node.
            components: The two or three components of the force, in place of the field's first
                vector (RESULTANTE).
            moment_components: The moments that nodes hold about X, Y and Z, which are added
                (MOMENT). An empty name stands for none. By default, DRX DRY DRZ go with DX DY DZ,
                and MX MY MZ with FX FY FZ.
            axisymmetric: Each node stands for a ring about Y, whose radial forces cancel.
            field_name: For a result: the field to sum, at each step that has it.
            steps: For a result: the steps to take. Keys: indices, instants, frequencies, modes,
                load_cases, node_components, angles, tolerance.
            rotated: Gives the force and the moment along these axes. `about` stays in the global
                ones. Keys: angles, x_axis, y_axis.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Table = self._call("ComputeResultant", {
            "workspace": workspace,
            "request_id": request_id,
            "source": source,
            "regions": regions,
            "about": about,
            "components": components,
            "moment_components": moment_components,
            "axisymmetric": axisymmetric,
            "field_name": field_name,
            "steps": steps,
            "rotated": rotated,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def compute_integrals(
        self,
        source: typed.RefLike,
        *,
        components: Many[str] | None = None,
        regions: Several[typed.RegionLike] | None = None,
        extent: typed.ExtentLike | None = None,
        norm_weights: Many[float] | None = None,
        already_integrated: bool | None = None,
        field_name: str | None = None,
        steps: typed.StepFilterLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Table:
        """Integrates a field. The table has a row for each step and region, with MEASURE (the volume,
        area or length); INTEGRAL_c, MEAN_c and NORM_c for each component c; and NORM for them all.
        A norm is the root of the integral of the squares.

        Args:
            source: A real or integer field, or a result.
            components: By default, all that the cells hold.
            regions: Each gets a row. By default, the whole mesh. Keys: all, cell_groups,
                node_groups, cell_names, node_names, cells, nodes. Or the name of a cell group.
            extent: Keys: body, dimension, sections, as_code_aster.
            norm_weights: What multiplies the square of each listed component in NORM (COEF_MULT).
                By default it is 1, but a symmetric tensor's shears count twice, so that its norm is
                the same in every frame.
            already_integrated: Each cell's one value is already its integral, as an energy is, and
                they are summed (DEJA_INTEGRE). PERCENT_c, the share of the whole field's sum, then
                replaces the norms.
            field_name: For a result: the field to integrate, at each step that has it.
            steps: For a result: the steps to take. Keys: indices, instants, frequencies, modes,
                load_cases, node_components, angles, tolerance.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Table = self._call("ComputeIntegrals", {
            "workspace": workspace,
            "request_id": request_id,
            "source": source,
            "components": components,
            "regions": regions,
            "extent": extent,
            "norm_weights": norm_weights,
            "already_integrated": already_integrated,
            "field_name": field_name,
            "steps": steps,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def compute_distribution(
        self,
        source: typed.RefLike,
        *,
        component: str | None = None,
        regions: Several[typed.RegionLike] | None = None,
        extent: typed.ExtentLike | None = None,
        range_count: int | None = None,
        threshold: float | None = None,
        bounds: Many[float] | None = None,
        field_name: str | None = None,
        steps: typed.StepFilterLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Table:
        """Shares the volume among ranges of one component. The table has a row for each step, region and
        range, with RANGE (from 1), LOWER, UPPER, MEASURE, and PERCENT of the measure in all the ranges.

        Args:
            source: A real or integer field, or a result.
            component: It may be left out if the field has only one.
            regions: Each gets its rows. By default, the whole mesh. Keys: all, cell_groups,
                node_groups, cell_names, node_names, cells, nodes. Or the name of a cell group.
            extent: Keys: body, dimension, sections, as_code_aster.
            range_count: So many equal ranges, at most 10,000 (NB_INTERV).
            threshold: Two ranges that meet here (SEUIL).
            bounds: The two ends of all ranges (BORNES). By default, the extremes at the Gauss
                points.
            field_name: For a result: the field to look at, at each step that has it.
            steps: For a result: the steps to take. Keys: indices, instants, frequencies, modes,
                load_cases, node_components, angles, tolerance.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Table = self._call("ComputeDistribution", {
            "workspace": workspace,
            "request_id": request_id,
            "source": source,
            "component": component,
            "regions": regions,
            "extent": extent,
            "range_count": range_count,
            "threshold": threshold,
            "bounds": bounds,
            "field_name": field_name,
            "steps": steps,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def compute_mass(
        self,
        mesh: typed.RefLike,
        *,
        regions: Several[typed.RegionLike] | None = None,
        body: typed.BodyLike | None = None,
        matter: typed.MatterLike | None = None,
        about: typed.XyzLike | str | None = None,
        as_code_aster: bool | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Table:
        """Gives each region's VOLUME, MASS and CENTRE_X to _Z. About that centre: INERTIA_X to _Z;
        PRODUCT_XY, _XZ and _YZ, which are plus the integral of x y dm; and the ascending PRINCIPAL_1 to
        _3, with their right-handed axes AXIS_1_X to AXIS_3_Z, and ANGLE_1 to _3 as a RotatedFrame has them.

        Args:
            mesh: A mesh or a model; or a result, whose first step may remember the model and the
                matter.
            regions: Each gets a row. By default, the whole mesh. Keys: all, cell_groups,
                node_groups, cell_names, node_names, cells, nodes. Or the name of a cell group.
            body: Keys: model, idealization, thickness, per_radian.
            matter: Without a density there is no MASS, and the centre and inertias are those of the
                volume. A region that has no volume then gives its AREA or LENGTH. Keys: density,
                materials, sections.
            about: Adds the inertias about this point: ABOUT_INERTIA_X to ABOUT_PRODUCT_YZ
                (ORIG_INER). Keys: x, y, z. Or two or three coordinates. Or the name of a group of
                one node.
            as_code_aster: Takes the solid elements' own Gauss points, leaves out the offsets and
                centre nodes of shells, and calls the axis of an axisymmetric body Z.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Table = self._call("ComputeMass", {
            "workspace": workspace,
            "request_id": request_id,
            "mesh": mesh,
            "regions": regions,
            "body": body,
            "matter": matter,
            "about": about,
            "as_code_aster": as_code_aster,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def define_groups(
        self,
        mesh: typed.RefLike,
        *,
        delete_cell_groups: Many[str] | None = None,
        delete_node_groups: Many[str] | None = None,
        cell_groups: Many[typed.CellGroupDefinitionLike] | None = None,
        node_groups: Many[typed.NodeGroupDefinitionLike] | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Mesh:
        """Deletes groups, then makes cell groups, then node groups; each sees the earlier ones
        (DEFI_GROUP). The outcome is a new version of the same mesh.

        Args:
            mesh: A handle or a name.
            delete_cell_groups: An unknown name only warns (DETR_GROUP_MA).
            delete_node_groups: DETR_GROUP_NO.
            cell_groups: CREA_GROUP_MA. Keys: name, region, intersection, difference, slice, near,
                on_nodes, facing, cell_type.
            node_groups: CREA_GROUP_NO. Keys: name, region, intersection, difference, slice, near,
                of_cells, along, on_segment.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Mesh = self._call("DefineGroups", {
            "workspace": workspace,
            "request_id": request_id,
            "mesh": mesh,
            "delete_cell_groups": delete_cell_groups,
            "delete_node_groups": delete_node_groups,
            "cell_groups": cell_groups,
            "node_groups": node_groups,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def modify_mesh(
        self,
        mesh: typed.RefLike,
        *,
        quarter_points: typed.RegionLike | None = None,
        displacement: typed.RefLike | None = None,
        translation: Many[float] | None = None,
        basis: typed.MeshBasisLike | None = None,
        rotations: Many[typed.MeshRotationLike] | None = None,
        mirrors: Many[typed.MeshMirrorLike] | None = None,
        scale: float | None = None,
        skins: Many[typed.SkinOrientationLike] | None = None,
        shells: Many[typed.CellOrientationLike] | None = None,
        lines: Many[typed.CellOrientationLike] | None = None,
        abscissa: typed.MeasuredLineLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Mesh:
        """Moves nodes and turns cells over, in the order of the request's fields (MODI_MAILLAGE).
        The outcome is a new version of the same mesh.

        Args:
            mesh: A handle or a name.
            quarter_points: A crack front, as nodes or as SEG3 cells. The middle nodes of the edges
                that leave it move to the quarter (MODI_MAILLE, NOEUD_QUART). Keys: all,
                cell_groups, node_groups, cell_names, node_names, cells, nodes. Or the name of a
                cell group.
            displacement: A NOEU_DEPL_R field to add to the coordinates (DEFORME).
            translation: TRANSLATION.
            basis: MODI_BASE. Keys: x, y.
            rotations: ROTATION. Keys: point, direction, second_point, angle.
            mirrors: SYMETRIE. Keys: point, first_axis, second_axis.
            scale: Multiplies all coordinates (ECHELLE).
            skins: ORIE_PEAU. Keys: skin, inside.
            shells: ORIE_NORM_COQUE. Keys: cells, direction, node.
            lines: ORIE_LIGNE. Keys: cells, direction, node.
            abscissa: ABSC_CURV. Keys: segments, origin.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Mesh = self._call("ModifyMesh", {
            "workspace": workspace,
            "request_id": request_id,
            "mesh": mesh,
            "quarter_points": quarter_points,
            "displacement": displacement,
            "translation": translation,
            "basis": basis,
            "rotations": rotations,
            "mirrors": mirrors,
            "scale": scale,
            "skins": skins,
            "shells": shells,
            "lines": lines,
            "abscissa": abscissa,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def extract_abscissa(
        self,
        mesh: typed.RefLike,
        *,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Field:
        """Gives the distances along a line that ModifyMesh has measured, as a CART_ABSC_R field
        (CREA_CHAMP, EXTR of ABSC_CURV).

        Args:
            mesh: A handle or a name.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Field = self._call("ExtractAbscissa", {
            "workspace": workspace,
            "request_id": request_id,
            "mesh": mesh,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def change_cell_order(
        self,
        mesh: typed.RefLike,
        *,
        change: typed.OrderChange | int | None = None,
        region: typed.RegionLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Mesh:
        """Makes another mesh, whose cells gain or lose nodes that neighbours share (CREA_MAILLAGE).
        Faces of converted solids and edges of converted surface cells are converted with them.

        Args:
            mesh: A handle or a name.
            change: Values: "quadratic", "linear", "hexa27", "penta18".
            region: Its cells of other types are left alone. Keys: all, cell_groups, node_groups,
                cell_names, node_names, cells, nodes. Or the name of a cell group.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Mesh = self._call("ChangeCellOrder", {
            "workspace": workspace,
            "request_id": request_id,
            "mesh": mesh,
            "change": change,
            "region": region,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def add_inner_nodes(
        self,
        mesh: typed.RefLike,
        *,
        additions: Many[typed.InnerNodesLike] | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Mesh:
        """Makes another mesh, whose cells each gain a node of their own (CREA_MAILLAGE, MODI_MAILLE).

        Args:
            mesh: A handle or a name.
            additions: Keys: region, cell_type.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Mesh = self._call("AddInnerNodes", {
            "workspace": workspace,
            "request_id": request_id,
            "mesh": mesh,
            "additions": additions,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def add_point_cells(
        self,
        mesh: typed.RefLike,
        *,
        additions: Many[typed.NewCellsLike] | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Mesh:
        """Makes another mesh, with a POI1 cell on each chosen node (CREA_MAILLAGE, CREA_POI1).

        Args:
            mesh: A handle or a name.
            additions: A node in several of them gets one cell. Keys: region, group.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Mesh = self._call("AddPointCells", {
            "workspace": workspace,
            "request_id": request_id,
            "mesh": mesh,
            "additions": additions,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def duplicate_cells(
        self,
        mesh: typed.RefLike,
        *,
        additions: Many[typed.NewCellsLike] | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Mesh:
        """Makes another mesh, with copies of cells on the same nodes (CREA_MAILLAGE, CREA_MAILLE).

        Args:
            mesh: A handle or a name.
            additions: Keys: region, group.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Mesh = self._call("DuplicateCells", {
            "workspace": workspace,
            "request_id": request_id,
            "mesh": mesh,
            "additions": additions,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def sample_path(
        self,
        source: typed.RefLike,
        *,
        field_name: str | None = None,
        steps: typed.StepFilterLike | None = None,
        components: Many[str] | None = None,
        line: typed.ProbeLineLike | None = None,
        arc: typed.PathArcLike | None = None,
        nodes: typed.RegionLike | None = None,
        along: typed.NodesAlongLike | None = None,
        region: typed.RegionLike | None = None,
        reach: float | None = None,
        rotated: typed.RotatedFrameLike | None = None,
        cylindrical: typed.CylindricalFrameLike | None = None,
        local: typed.PathFrameLike | None = None,
        measures: typed.PathMeasures | int | None = None,
        summary: typed.PathSummary | int | None = None,
        each_cell: bool | None = None,
        as_code_aster: bool | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Table:
        """Gives a table of a field's values along a line, an arc or a list of nodes (POST_RELEVE_T,
        MACR_LIGN_COUPE). A point without any value gets no row, and a warning names it.

        Args:
            source: A real field, or a result.
            field_name: For a result: the field to read, at each step that has it.
            steps: Keys: indices, instants, frequencies, modes, load_cases, node_components, angles,
                tolerance.
            components: The table's columns of values; all of them if it is empty. With `measures`,
                the tensor to read, as in DeriveField.
            line: Keys: start, end, point_count.
            arc: Keys: start, centre, axis, angle, point_count.
            nodes: In the order of each group, then of the lists, without repeats. A field on cells
                is averaged at each node. Keys: all, cell_groups, node_groups, cell_names,
                node_names, cells, nodes. Or the name of a cell group.
            along: The nodes of a line of segments, from one end to the other. Keys: segments,
                origin, end, any_origin, direction.
            region: The cells that count. Where a field jumps, it chooses the side. Keys: all,
                cell_groups, node_groups, cell_names, node_names, cells, nodes. Or the name of a
                cell group.
            reach: A point of a line or an arc that is this near to a cell takes the value at the
                cell's nearest point. By default it is a tenth of that cell's size, which the facets
                of a curved wall need.
            rotated: Turns vectors and tensors. Their components keep their names, and none is
                added. Keys: angles, x_axis, y_axis.
            cylindrical: Turns vectors and tensors. Their components keep their names, and none is
                added. Keys: origin, axis, axial_second.
            local: Turns vectors and tensors. Their components keep their names, and none is added.
                Keys: y_axis.
            measures: Gives numbers derived from a tensor in place of the components. Values:
                "invariants", "principal".
            summary: Gives a few rows for each step in place of one for each point. Values:
                "linear_fit", "mean", "extremes".
            each_cell: At nodes, gives a row for each cell and no average (MOYE_NOEUD='NON').
            as_code_aster: Follows code_aster where it departs from mechanics, as the page on paths
                lists.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Table = self._call("SamplePath", {
            "workspace": workspace,
            "request_id": request_id,
            "source": source,
            "field_name": field_name,
            "steps": steps,
            "components": components,
            "line": line,
            "arc": arc,
            "nodes": nodes,
            "along": along,
            "region": region,
            "reach": reach,
            "rotated": rotated,
            "cylindrical": cylindrical,
            "local": local,
            "measures": measures,
            "summary": summary,
            "each_cell": each_cell,
            "as_code_aster": as_code_aster,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def linearize_stress(
        self,
        source: typed.RefLike,
        *,
        field_name: str | None = None,
        steps: typed.StepFilterLike | None = None,
        components: Many[str] | None = None,
        lines: Many[typed.ClassificationLineLike] | None = None,
        region: typed.RegionLike | None = None,
        body: typed.BodyLike | None = None,
        reach: float | None = None,
        bend_all: bool | None = None,
        unweighted: bool | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Table:
        """Splits the stress along lines through a wall into membrane, bending and peak, as ASME VIII-2
        annex 5-A does. The integrals follow the cells that a line crosses, so there is no number of
        points to choose. A line that leaves the material is refused.

        Args:
            source: A real stress in solid or plane cells, at any location, or a result.
            field_name: For a result: the field to read, at each step that has it.
            steps: Keys: indices, instants, frequencies, modes, load_cases, node_components, angles,
                tolerance.
            components: The components to read in place of the field's first tensor, as in
                DeriveField.
            lines: Keys: name, start, end, y_axis, meridian_radius.
            region: The cells that make the wall, such as those without its cladding. Keys: all,
                cell_groups, node_groups, cell_names, node_names, cells, nodes. Or the name of a
                cell group.
            body: Says whether a plane mesh is axisymmetric. The stresses on the section, YY, XY and
                YZ, are then weighted by the radius, so that their linear parts carry the section's
                force and moment. Keys: model, idealization, thickness, per_radian.
            reach: Each end moves along the line onto the mesh's surface, if that is within this
                distance. By default it is a tenth of the size of the cell there, and at most a
                quarter of the line.
            bend_all: Gives XX, XY and XZ a bending part too. By default only YY, ZZ and YZ have
                one.
            unweighted: Gives all points of the line the same weight, even in an axisymmetric body.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Table = self._call("LinearizeStress", {
            "workspace": workspace,
            "request_id": request_id,
            "source": source,
            "field_name": field_name,
            "steps": steps,
            "components": components,
            "lines": lines,
            "region": region,
            "body": body,
            "reach": reach,
            "bend_all": bend_all,
            "unweighted": unweighted,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def find_group(
        self,
        source: typed.RefLike,
        *,
        group: str | None = None,
        field_name: str | None = None,
        component: str | None = None,
        above: float | None = None,
        below: float | None = None,
        magnitude: bool | None = None,
        at_all_points: bool | None = None,
        at_all_steps: bool | None = None,
        region: typed.RegionLike | None = None,
        steps: typed.StepFilterLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Mesh:
        """Makes a version of the source's mesh with one more group: the nodes of a nodal field, or the
        cells of another, where a component lies within bounds. If there are none, it only warns.

        Args:
            source: A real or integer field, or a result.
            group: The new group's name.
            field_name: For a result: the field to look at.
            component: A field with one component needs none.
            above: The value is greater than this. Give at least one of the two bounds.
            below: The value is less than this.
            magnitude: Bounds the value's magnitude.
            at_all_points: Asks it of all the points of a cell. By default one is enough.
            at_all_steps: Asks it of all steps. By default one is enough.
            region: Keys: all, cell_groups, node_groups, cell_names, node_names, cells, nodes. Or
                the name of a cell group.
            steps: For a result: the steps to take. Keys: indices, instants, frequencies, modes,
                load_cases, node_components, angles, tolerance.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Mesh = self._call("FindGroup", {
            "workspace": workspace,
            "request_id": request_id,
            "source": source,
            "group": group,
            "field_name": field_name,
            "component": component,
            "above": above,
            "below": below,
            "magnitude": magnitude,
            "at_all_points": at_all_points,
            "at_all_steps": at_all_steps,
            "region": region,
            "steps": steps,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def find_hot_spots(
        self,
        source: typed.RefLike,
        *,
        field_name: str | None = None,
        component: str | None = None,
        extreme: typed.Extreme | int | None = None,
        count: int | None = None,
        spacing: float | None = None,
        region: typed.RegionLike | None = None,
        steps: typed.StepFilterLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Table:
        """Lists the worst places of a component over all steps, apart from each other.

        Args:
            source: A real or integer field, or a result.
            field_name: For a result: the field to look at.
            component: A field with one component needs none.
            extreme: What is worst; the largest magnitude by default. Values: "maximum", "minimum",
                "maximum_magnitude", "minimum_magnitude", "maximum_translation".
            count: How many at most; 10 by default.
            spacing: Each is further than this from all worse ones. By default, a twentieth of the
                diagonal of the box around the places that are searched.
            region: Keys: all, cell_groups, node_groups, cell_names, node_names, cells, nodes. Or
                the name of a cell group.
            steps: For a result: the steps to take. Keys: indices, instants, frequencies, modes,
                load_cases, node_components, angles, tolerance.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Table = self._call("FindHotSpots", {
            "workspace": workspace,
            "request_id": request_id,
            "source": source,
            "field_name": field_name,
            "component": component,
            "extreme": extreme,
            "count": count,
            "spacing": spacing,
            "region": region,
            "steps": steps,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def compare(
        self,
        source: typed.RefLike,
        *,
        reference: typed.RefLike,
        rtol: float | None = None,
        atol: float | None = None,
        ftol: float | None = None,
        pairing: typed.PairingLike | None = None,
        workspace: str | None = None,
    ) -> messages.CompareResponse:
        """Tells whether two fields, results or meshes agree within a tolerance, and where they differ
        most. A field, step, component or value that only one has is a disagreement.

        Args:
            source: A field, a result or a mesh.
            reference: A handle or a name.
            rtol
            atol
            ftol: F is the largest magnitude that the reference has at that step, of the component
                or of another of its vector or tensor.
            pairing: Keys: field_names, reference_field_names, dropped_field_names, components,
                reference_components, steps, steps_by_order, same_mesh.
            workspace: The client's, by default.
        """
        answer: messages.CompareResponse = self._call("Compare", {
            "workspace": workspace,
            "source": source,
            "reference": reference,
            "rtol": rtol,
            "atol": atol,
            "ftol": ftol,
            "pairing": pairing,
        })
        return answer

    def compute_difference(
        self,
        source: typed.RefLike,
        *,
        reference: typed.RefLike,
        pairing: typed.PairingLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Any:
        """Gives the source less the reference, on the source's places, wherever both have a value.
        Fields, steps, components and places pair up as in Compare.

        Args:
            source: A field or a result. The difference is of the same kind.
            reference: A handle or a name.
            pairing: Keys: field_names, reference_field_names, dropped_field_names, components,
                reference_components, steps, steps_by_order, same_mesh.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Any = self._call("ComputeDifference", {
            "workspace": workspace,
            "request_id": request_id,
            "source": source,
            "reference": reference,
            "pairing": pairing,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def cut_by_plane(
        self,
        source: typed.RefLike,
        *,
        origin: typed.XyzLike | str | None = None,
        normal: typed.XyzLike | None = None,
        region: typed.RegionLike | None = None,
        field_names: Many[str] | None = None,
        steps: typed.StepFilterLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Any:
        """Cuts by a plane. Solids give faces, shells and plane cells give lines, and beams give points.

        Args:
            source: A mesh, a field or a result.
            origin: A point of the plane; (0, 0, 0) by default. Keys: x, y, z. Or two or three
                coordinates. Or the name of a group of one node.
            normal: The new faces look this way. Keys: x, y, z. Or two or three coordinates.
            region: Keys: all, cell_groups, node_groups, cell_names, node_names, cells, nodes. Or
                the name of a cell group.
            field_names: For a result: the fields to carry; by default, all that have values there.
            steps: For a result: the steps to take. Keys: indices, instants, frequencies, modes,
                load_cases, node_components, angles, tolerance.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Any = self._call("CutByPlane", {
            "workspace": workspace,
            "request_id": request_id,
            "source": source,
            "origin": origin,
            "normal": normal,
            "region": region,
            "field_names": field_names,
            "steps": steps,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def extract_isosurface(
        self,
        source: typed.RefLike,
        *,
        value: float | None = None,
        component: str | None = None,
        level_field: typed.RefLike | None = None,
        field_name: str | None = None,
        step: typed.StepSelectorLike | None = None,
        region: typed.RegionLike | None = None,
        field_names: Many[str] | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Any:
        """Gives the surface on which a component has one value: on a plane mesh or a shell, the line.

        Args:
            source: A field or a result, which is carried onto the surface. With `level_field`, also
                a mesh.
            value: Required.
            component: The component that has that value. A field of one component needs none.
            level_field: The real field whose component it is. By default, the source's.
            field_name: For a result, without `level_field`: the field whose component it is.
            step: For a result: the one step to take. With `level_field`, all of them by default.
                Keys: index, instant, frequency, mode, load_case, node_component, angle, tolerance.
            region: Keys: all, cell_groups, node_groups, cell_names, node_names, cells, nodes. Or
                the name of a cell group.
            field_names: For a result: the fields to carry; by default, all that have values there.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Any = self._call("ExtractIsosurface", {
            "workspace": workspace,
            "request_id": request_id,
            "source": source,
            "value": value,
            "component": component,
            "level_field": level_field,
            "field_name": field_name,
            "step": step,
            "region": region,
            "field_names": field_names,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def extract_skin(
        self,
        source: typed.RefLike,
        *,
        region: typed.RegionLike | None = None,
        field_names: Many[str] | None = None,
        steps: typed.StepFilterLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Any:
        """Gives the outer faces of solids, or the outer edges of a plane mesh, with their own nodes.

        Args:
            source: A mesh, a field or a result.
            region: The cells whose skin it is. Keys: all, cell_groups, node_groups, cell_names,
                node_names, cells, nodes. Or the name of a cell group.
            field_names: For a result: the fields to carry; by default, all that have values there.
            steps: For a result: the steps to take. Keys: indices, instants, frequencies, modes,
                load_cases, node_components, angles, tolerance.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Any = self._call("ExtractSkin", {
            "workspace": workspace,
            "request_id": request_id,
            "source": source,
            "region": region,
            "field_names": field_names,
            "steps": steps,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def compute_section_forces(
        self,
        source: typed.RefLike,
        *,
        origin: typed.XyzLike | str | None = None,
        normal: typed.XyzLike | None = None,
        distances: Many[float] | None = None,
        plane_count: int | None = None,
        about: typed.XyzLike | str | None = None,
        method: typed.SectionMethod | int | None = None,
        region: typed.RegionLike | None = None,
        body: typed.BodyLike | None = None,
        components: Many[str] | None = None,
        field_name: str | None = None,
        steps: typed.StepFilterLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Table:
        """Gives a table of the force and the moment through a plane, or through a series of them.

        Args:
            source: A real stress, or a result.
            origin: A point of the plane at distance 0; (0, 0, 0) by default. Keys: x, y, z. Or two
                or three coordinates. Or the name of a group of one node.
            normal: Keys: x, y, z. Or two or three coordinates.
            distances: Those of the planes from the origin, along the normal. By default there is
                one, at 0.
            plane_count: In place of `distances`: so many planes, at the middles of equal slabs that
                span the region.
            about: Moments are about the point of each plane that is nearest to this one. By
                default, they are about the centroid of each cut. Keys: x, y, z. Or two or three
                coordinates. Or the name of a group of one node.
            method: Values: "equilibrium", "integral", "nodal_forces".
            region: The cells that are cut. Keys: all, cell_groups, node_groups, cell_names,
                node_names, cells, nodes. Or the name of a cell group.
            body: Keys: model, idealization, thickness, per_radian.
            components: The stress's components in place of the field's first tensor, as in
                DeriveField.
            field_name: For a result: the field to work on, at each step that has it.
            steps: For a result: the steps to take. Keys: indices, instants, frequencies, modes,
                load_cases, node_components, angles, tolerance.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Table = self._call("ComputeSectionForces", {
            "workspace": workspace,
            "request_id": request_id,
            "source": source,
            "origin": origin,
            "normal": normal,
            "distances": distances,
            "plane_count": plane_count,
            "about": about,
            "method": method,
            "region": region,
            "body": body,
            "components": components,
            "field_name": field_name,
            "steps": steps,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def extract_layer(
        self,
        source: typed.RefLike,
        *,
        level: typed.ShellLevel | int | None = None,
        layer: int | None = None,
        sub_point: int | None = None,
        sections: typed.RefLike | None = None,
        thickness: float | None = None,
        region: typed.RegionLike | None = None,
        field_name: str | None = None,
        new_field_name: str | None = None,
        steps: typed.StepFilterLike | None = None,
        base: typed.RefLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Any:
        """Gives the values at the bottom, middle or top of a shell or of one of its layers (POST_CHAMP,
        EXTR_COQUE). It picks them among sub-points, or computes the stress from N, M and Q.

        Args:
            source: A field with sub-points, a real one with a shell's forces, or a result.
            level: Give this or `sub_point`. Values: "bottom", "middle", "top", "all".
            layer: For sub-points: the layer whose level it is, from 0 for the lowest (NUME_COUCHE
                less 1). By default the level is that of the whole thickness.
            sub_point: Picks this sub-point, of any element: a pipe's, a fibre, or another solver's
                section point.
            sections: For forces: element characteristics, or a field with one thickness for each
                cell. By default, the characteristics that a result remembers.
            thickness: For forces, in place of `sections`: the thickness of all the shells.
            region: Keys: all, cell_groups, node_groups, cell_names, node_names, cells, nodes. Or
                the name of a cell group.
            field_name: For a result: the field to work on, at each step that has it.
            new_field_name: For a result: the name of the new field. By default the same, or from
                forces such as SIGM_ELNO.
            steps: For a result: the steps to take. Keys: indices, instants, frequencies, modes,
                load_cases, node_components, angles, tolerance.
            base: For a result: one with the same indices to add the new field to.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Any = self._call("ExtractLayer", {
            "workspace": workspace,
            "request_id": request_id,
            "source": source,
            "level": level,
            "layer": layer,
            "sub_point": sub_point,
            "sections": sections,
            "thickness": thickness,
            "region": region,
            "field_name": field_name,
            "new_field_name": new_field_name,
            "steps": steps,
            "base": base,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def compute_layer_extreme(
        self,
        source: typed.RefLike,
        *,
        component: str | None = None,
        extreme: typed.Extreme | int | None = None,
        region: typed.RegionLike | None = None,
        as_spmx: bool | None = None,
        field_name: str | None = None,
        new_field_name: str | None = None,
        steps: typed.StepFilterLike | None = None,
        base: typed.RefLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Any:
        """Gives one component's extreme over the sub-points of each point (POST_CHAMP, MIN_MAX_SP).

        Args:
            source: A real field with sub-points, or a result.
            component: A field of one component needs none (NOM_CMP).
            extreme: TYPE_MAXI. Values: "maximum", "minimum", "maximum_magnitude",
                "minimum_magnitude", "maximum_translation".
            region: Keys: all, cell_groups, node_groups, cell_names, node_names, cells, nodes. Or
                the name of a cell group.
            as_spmx: Gives code_aster's SPMX_R, on shells: VAL, which is a modulus for the extremes
                of magnitude, the layer NUCOU from 1, its level POSIC from -1 to 1, and -999 in the
                other components.
            field_name: For a result: the field to work on, at each step that has it.
            new_field_name: For a result: the name of the new field. By default, the same.
            steps: For a result: the steps to take. Keys: indices, instants, frequencies, modes,
                load_cases, node_components, angles, tolerance.
            base: For a result: one with the same indices to add the new field to.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Any = self._call("ComputeLayerExtreme", {
            "workspace": workspace,
            "request_id": request_id,
            "source": source,
            "component": component,
            "extreme": extreme,
            "region": region,
            "as_spmx": as_spmx,
            "field_name": field_name,
            "new_field_name": new_field_name,
            "steps": steps,
            "base": base,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def compute_element_forces(
        self,
        source: typed.RefLike,
        *,
        sections: typed.RefLike | None = None,
        thickness: float | None = None,
        at_cell_nodes: bool | None = None,
        region: typed.RegionLike | None = None,
        field_name: str | None = None,
        new_field_name: str | None = None,
        steps: typed.StepFilterLike | None = None,
        base: typed.RefLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Any:
        """Integrates a shell's stress through its thickness into N, M and Q, and keeps the forces of
        beams beside them (CALC_CHAMP, EFGE_ELGA and EFGE_ELNO).

        Args:
            source: A real or complex stress with three sub-points a layer, such as SIEF_ELGA, or a
                result.
            sections: Element characteristics (CARA_ELEM), or a field with one thickness for each
                cell. By default, the characteristics that a result remembers.
            thickness: In place of `sections`: the thickness of all the shells.
            at_cell_nodes: Carries the forces from Gauss points to the nodes of each cell.
            region: Keys: all, cell_groups, node_groups, cell_names, node_names, cells, nodes. Or
                the name of a cell group.
            field_name: For a result: the field to work on, at each step that has it.
            new_field_name: For a result: the name of the new field. By default, such as EFGE_ELGA.
            steps: For a result: the steps to take. Keys: indices, instants, frequencies, modes,
                load_cases, node_components, angles, tolerance.
            base: For a result: one with the same indices to add the new field to.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Any = self._call("ComputeElementForces", {
            "workspace": workspace,
            "request_id": request_id,
            "source": source,
            "sections": sections,
            "thickness": thickness,
            "at_cell_nodes": at_cell_nodes,
            "region": region,
            "field_name": field_name,
            "new_field_name": new_field_name,
            "steps": steps,
            "base": base,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def compute_element_axes(
        self,
        source: typed.RefLike,
        *,
        orientations: Many[typed.ElementOrientationLike] | None = None,
        region: typed.RegionLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Field:
        """Gives the axes of each shell and beam at its centre: the vectors EX, EY and EZ, on cells.

        Args:
            source: Element characteristics, whose orientations are read; a model; or a mesh, all of
                whose faces and lines then count as shells and beams.
            orientations: A later one overrides an earlier one, and those of the characteristics.
                Keys: region, shell_x, beam_y.
            region: Keys: all, cell_groups, node_groups, cell_names, node_names, cells, nodes. Or
                the name of a cell group.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Field = self._call("ComputeElementAxes", {
            "workspace": workspace,
            "request_id": request_id,
            "source": source,
            "orientations": orientations,
            "region": region,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def turn_from_element_axes(
        self,
        source: typed.RefLike,
        *,
        axes: typed.RefLike | None = None,
        orientations: Many[typed.ElementOrientationLike] | None = None,
        rotated: typed.RotatedFrameLike | None = None,
        cylindrical: typed.CylindricalFrameLike | None = None,
        field_name: str | None = None,
        new_field_name: str | None = None,
        steps: typed.StepFilterLike | None = None,
        base: typed.RefLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Any:
        """Turns values from the axes of shells and beams to the global frame, or to another one.

        Args:
            source: A real or complex field on cells, or a result.
            axes: Element characteristics, or a field such as ComputeElementAxes gives. By default,
                the characteristics that a result remembers.
            orientations: A later one overrides an earlier one, and those of the characteristics.
                Keys: region, shell_x, beam_y.
            rotated: The global frame by default. Keys: angles, x_axis, y_axis.
            cylindrical: The global frame by default. Keys: origin, axis, axial_second.
            field_name: For a result: the field to work on, at each step that has it.
            new_field_name: For a result: the name of the new field. By default, the same.
            steps: For a result: the steps to take. Keys: indices, instants, frequencies, modes,
                load_cases, node_components, angles, tolerance.
            base: For a result: one with the same indices to add the new field to.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Any = self._call("TurnFromElementAxes", {
            "workspace": workspace,
            "request_id": request_id,
            "source": source,
            "axes": axes,
            "orientations": orientations,
            "rotated": rotated,
            "cylindrical": cylindrical,
            "field_name": field_name,
            "new_field_name": new_field_name,
            "steps": steps,
            "base": base,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def create_table(
        self,
        columns: Several[typed.TableColumnLike] | None = None,
        *,
        function: typed.RefLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Table:
        """Makes a table from columns, or from the points of a function (CREA_TABLE).

        Args:
            columns: Keys: name, integers, reals, texts, rows. Or a name, for a column that a
                function fills.
            function: A tabulated function, whose abscissas and ordinates fill two columns that have
                only their names (FONCTION).
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Table = self._call("CreateTable", {
            "workspace": workspace,
            "request_id": request_id,
            "columns": columns,
            "function": function,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def import_table(
        self,
        file: typed.FileSourceLike | None = None,
        *,
        format: typed.TableFormat | int | None = None,
        separator: str | None = None,
        number: int | None = None,
        text_columns: Many[str] | None = None,
        rename_duplicates: bool | None = None,
        encoding: str | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Table:
        """Reads a table from a CSV file or from one of code_aster's table files (LIRE_TABLE).

        Args:
            file: Keys: upload, data, in_place, name. Or the path of a file, or the file's bytes, or
                the handle of an upload.
            format: By default the file's content tells (FORMAT). Values: "csv", "aster", "plain",
                "free".
            separator: Likewise. A space stands for any blanks (SEPARATEUR).
            number: Which of the file's tables to read, from 1; the first by default (NUME_TABLE).
            text_columns: Columns that hold text even where it looks like numbers, as NOEUD and
                MAILLE always do.
            rename_duplicates: Names a second column A as A_1, instead of refusing it
                (RENOMME_PARA).
            encoding: The encoding of the file, such as "windows-1252". By default, what is not
                UTF-8 is guessed.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Table = self._call("ImportTable", {
            "workspace": workspace,
            "request_id": request_id,
            "file": file,
            "format": format,
            "separator": separator,
            "number": number,
            "text_columns": text_columns,
            "rename_duplicates": rename_duplicates,
            "encoding": encoding,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def import_points(
        self,
        file: typed.FileSourceLike | None = None,
        *,
        coordinates: Many[str] | None = None,
        columns: Many[str] | None = None,
        separator: str | None = None,
        encoding: str | None = None,
        text_columns: Many[str] | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Handle:
        """Reads points with their values from a CSV file, as a nodal field on a mesh of points.

        Args:
            file: Keys: upload, data, in_place, name. Or the path of a file, or the file's bytes, or
                the handle of an upload.
            coordinates: The columns of X, Y and maybe Z. By default their names tell: "x", "X [m]",
                "Points:0".
            columns: The columns that become components; by default all other columns of numbers.
            separator: By default the file's content tells. A space stands for any blanks.
            encoding: The encoding of the file, such as "windows-1252". By default, what is not
                UTF-8 is guessed.
            text_columns: Columns that hold text among numbers. They are left out.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Handle = self._call("ImportPoints", {
            "workspace": workspace,
            "request_id": request_id,
            "file": file,
            "coordinates": coordinates,
            "columns": columns,
            "separator": separator,
            "encoding": encoding,
            "text_columns": text_columns,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def export_table(
        self,
        table: typed.RefLike,
        *,
        file_name: str | None = None,
        format: typed.TableFormat | int | None = None,
        separator: str | None = None,
        scientific_decimals: int | None = None,
        fixed_decimals: int | None = None,
        server_folder: str | None = None,
        workspace: str | None = None,
    ) -> Iterator[messages.ExportTableResponse]:
        """Writes a table to a file (IMPR_TABLE).

        Args:
            table: A handle or a name.
            file_name: The name that the chunks carry; "table.csv" or "table.txt" by default.
            format: By default CSV, or ASTER for a file name that does not end in .csv or .tsv
                (FORMAT). Values: "csv", "aster", "plain", "free".
            separator: By default a comma in CSV, a tab in a .tsv file, and else a space
                (SEPARATEUR).
            scientific_decimals: Digits after the point, before an exponent. By default reals have
                all the digits that it takes to read them back exactly (FORMAT_R).
            fixed_decimals: Digits after the point, with no exponent. By default reals have all the
                digits that it takes to read them back exactly (FORMAT_R).
            server_folder: As in ExportFile.
            workspace: The client's, by default.
        """
        answer: Iterator[messages.ExportTableResponse] = self._call("ExportTable", {
            "workspace": workspace,
            "table": table,
            "file_name": file_name,
            "format": format,
            "separator": separator,
            "scientific_decimals": scientific_decimals,
            "fixed_decimals": fixed_decimals,
            "server_folder": server_folder,
        })
        return answer

    def read_table(
        self,
        table: typed.RefLike,
        *,
        first_row: int | None = None,
        row_limit: int | None = None,
        workspace: str | None = None,
    ) -> messages.ReadTableResponse:
        """Gives the cells of a table, a page of rows at a time.

        Args:
            table: A handle or a name.
            first_row: From 0.
            row_limit: The most rows to give. A page also ends at about 2 MiB.
            workspace: The client's, by default.
        """
        answer: messages.ReadTableResponse = self._call("ReadTable", {
            "workspace": workspace,
            "table": table,
            "first_row": first_row,
            "row_limit": row_limit,
        })
        return answer

    def filter_table(
        self,
        table: typed.RefLike,
        *,
        conditions: Many[typed.RowConditionLike] | None = None,
        sort_by: Many[str] | None = None,
        descending: bool | None = None,
        columns: Many[str] | None = None,
        new_names: Mapping[str, str] | None = None,
        drop_empty: bool | None = None,
        empty_first: bool | None = None,
        constants: Several[typed.TableColumnLike] | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Table:
        """Keeps some rows and columns of a table, and sorts it (FILTRE, TRI and NOM_PARA of IMPR_TABLE).

        Args:
            table: A handle or a name.
            conditions: Each keeps some of the rows that the one before left (FILTRE). Keys: column,
                test, number, text, tolerance.
            sort_by: The columns to sort by, the first deciding. Empty cells come last (TRI).
            descending
            columns: The columns to keep, in order; all of them if it is empty (NOM_PARA).
            new_names: New names for some of the kept columns, by their old names (RENOMME).
            drop_empty: Leaves out the rows and columns that have only empty cells. With no row, the
                columns stay.
            empty_first: Sorts empty cells first.
            constants: New columns, each with its one value in every row, or empty if it has none.
                They come last, or where `columns` names them. Keys: name, integers, reals, texts,
                rows. Or a name, for a column that a function fills.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Table = self._call("FilterTable", {
            "workspace": workspace,
            "request_id": request_id,
            "table": table,
            "conditions": conditions,
            "sort_by": sort_by,
            "descending": descending,
            "columns": columns,
            "new_names": new_names,
            "drop_empty": drop_empty,
            "empty_first": empty_first,
            "constants": constants,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def add_column(
        self,
        table: typed.RefLike,
        *,
        column: typed.TableColumnLike | None = None,
        function: typed.RefLike | None = None,
        arguments: Many[str] | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Table:
        """Adds a last column, of given cells or of a function of other columns (CALC_TABLE: OPER).

        Args:
            table: A handle or a name.
            column: Its name, and its cells unless a function gives them. Keys: name, integers,
                reals, texts, rows. Or a name, for a column that a function fills.
            function: A cell stays empty where one of the function's arguments is (FORMULE).
            arguments: The column of each of the function's variables; by default, that of its name
                (NOM_COLONNE).
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Table = self._call("AddColumn", {
            "workspace": workspace,
            "request_id": request_id,
            "table": table,
            "column": column,
            "function": function,
            "arguments": arguments,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def join_tables(
        self,
        table: typed.RefLike,
        *,
        other: typed.RefLike,
        keys: Many[str] | None = None,
        only_merged: bool | None = None,
        key_decimals: int | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Table:
        """Merges the rows of two tables that have the same keys, or appends them (CALC_TABLE: COMB).

        Args:
            table: A handle or a name.
            other: In a merged row, its cells win. Its other rows come last.
            keys: Two rows are merged if these cells are equal or both empty, and in no other row of
                either table (NOM_PARA). Without keys, no rows are merged.
            only_merged: Leaves out the rows of `other` that are not merged (RESTREINT).
            key_decimals: Rounds real keys to so many digits after the point, before an exponent
                (FORMAT_R).
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Table = self._call("JoinTables", {
            "workspace": workspace,
            "request_id": request_id,
            "table": table,
            "other": other,
            "keys": keys,
            "only_merged": only_merged,
            "key_decimals": key_decimals,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def summarize_column(
        self,
        table: typed.RefLike,
        *,
        column: str | None = None,
        workspace: str | None = None,
    ) -> messages.SummarizeColumnResponse:
        """Gives the extremes and the sums of a column of numbers.

        Args:
            table: A handle or a name.
            column
            workspace: The client's, by default.
        """
        answer: messages.SummarizeColumnResponse = self._call("SummarizeColumn", {
            "workspace": workspace,
            "table": table,
            "column": column,
        })
        return answer

    def table_to_function(
        self,
        table: typed.RefLike,
        *,
        abscissa: str | None = None,
        ordinate: str | None = None,
        parameter: str | None = None,
        interpolation: typed.InterpolationLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Handle:
        """Makes a function of the rows that have a value in both of two columns (RECU_FONCTION).

        Args:
            table: A handle or a name.
            abscissa: The column of the abscissas, in any order (PARA_X).
            ordinate: PARA_Y.
            parameter: The variable's name; that of the abscissas' column by default (NOM_PARA).
            interpolation: Keys: abscissa, ordinate, left, right.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Handle = self._call("TableToFunction", {
            "workspace": workspace,
            "request_id": request_id,
            "table": table,
            "abscissa": abscissa,
            "ordinate": ordinate,
            "parameter": parameter,
            "interpolation": interpolation,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def table_to_field(
        self,
        table: typed.RefLike,
        *,
        target: typed.TargetLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Field:
        """Makes a real field from a table (CREA_CHAMP, EXTR with TABLE). The columns NOEUD, MAILLE, POINT
        and SOUS_POINT give a row's place, with points counted from 1. The others are components.

        Args:
            table: A handle or a name.
            target: Keys: location, quantity, mesh, model, option, fill_with_zero, like, sub_points.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Field = self._call("TableToField", {
            "workspace": workspace,
            "request_id": request_id,
            "table": table,
            "target": target,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def field_to_table(
        self,
        field: typed.RefLike,
        *,
        region: typed.RegionLike | None = None,
        components: Many[str] | None = None,
        mesh_names: bool | None = None,
        field_name: str | None = None,
        steps: typed.StepFilterLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Table:
        """Lists a real or integer field as the table that TableToField and code_aster read back.

        Args:
            field: A field, or a result.
            region: Keys: all, cell_groups, node_groups, cell_names, node_names, cells, nodes. Or
                the name of a cell group.
            components: All of them if it is empty.
            mesh_names: Writes the mesh file's names of nodes and cells. By default they are named
                by position, from 1, which is all that code_aster 18 understands.
            field_name: For a result: the field to list. Each row then starts with its step:
                NUME_ORDRE, and INST, FREQ, NUME_MODE or NOM_CAS.
            steps: For a result: the steps to take. Keys: indices, instants, frequencies, modes,
                load_cases, node_components, angles, tolerance.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Table = self._call("FieldToTable", {
            "workspace": workspace,
            "request_id": request_id,
            "field": field,
            "region": region,
            "components": components,
            "mesh_names": mesh_names,
            "field_name": field_name,
            "steps": steps,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def permute_fields(
        self,
        source: typed.RefLike,
        *,
        step: typed.StepSelectorLike | None = None,
        target: typed.RefLike,
        moves: Many[typed.GroupMoveLike] | None = None,
        field_names: Many[str] | None = None,
        source_mesh: typed.RefLike | None = None,
        target_mesh: typed.RefLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Result:
        """Copies fields from groups of one mesh onto their translated twins in another, as when fuel
        assemblies are reloaded (CREA_RESU, PERM_CHAM). All other values of the target stay.

        Args:
            source: RESU_INIT.
            step: The last index by default (INST_INIT). Keys: index, instant, frequency, mode,
                load_case, node_component, angle, tolerance.
            target: A result of one step (RESU_FINAL). It does not change: name it as the output to
                replace it.
            moves: Later ones win (PERM_CHAM). Keys: source_group, target_group, translation,
                precision.
            field_names: DEPL, SIEF_ELGA and VARI_ELGA by default (NOM_CHAM).
            source_mesh: If it is given, the source must be on it (MAILLAGE_INIT).
            target_mesh: Likewise for the target (MAILLAGE_FINAL).
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Result = self._call("PermuteFields", {
            "workspace": workspace,
            "request_id": request_id,
            "source": source,
            "step": step,
            "target": target,
            "moves": moves,
            "field_names": field_names,
            "source_mesh": source_mesh,
            "target_mesh": target_mesh,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def revolve_profile(
        self,
        mesh: typed.RefLike,
        *,
        table: typed.RefLike,
        axis: Many[float] | None = None,
        wall_start: Many[float] | None = None,
        instants: typed.RealsLike | None = None,
        tolerance: typed.ToleranceLike | None = None,
        left: typed.Extrapolation | int | None = None,
        right: typed.Extrapolation | int | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Result:
        """Spreads a radial temperature transient around an axis of a 3D mesh (CREA_RESU, PROL_RTZ).

        Args:
            mesh: MAILLAGE_FINAL.
            table: With the columns INST, COOR_X and TEMP. Each instant's first row is at COOR_X =
                0.
            axis: The direction of the axis, which goes through (0, 0, 0) (AXE_Z).
            wall_start: A point whose distance to the axis is where COOR_X = 0; it does not move the
                axis (ORIGINE). By default the profile starts on the axis.
            instants: By default all those of the table, as they first appear. Keys: values, list.
                Or the handle of a stored list, or one or more numbers, or the name of a stored
                list.
            tolerance: Keys: relative, absolute.
            left: Below COOR_X = 0; refused by default (PROL_GAUCHE). Values: "excluded",
                "constant", "linear".
            right: Beyond the last point (PROL_DROITE). Values: "excluded", "constant", "linear".
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Result = self._call("RevolveProfile", {
            "workspace": workspace,
            "request_id": request_id,
            "mesh": mesh,
            "table": table,
            "axis": axis,
            "wall_start": wall_start,
            "instants": instants,
            "tolerance": tolerance,
            "left": left,
            "right": right,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer

    def compute_layer_temperatures(
        self,
        source: typed.RefLike,
        *,
        characteristics: typed.RefLike,
        model: typed.RefLike | None = None,
        instants: typed.RealsLike | None = None,
        tolerance: typed.ToleranceLike | None = None,
        region: typed.RegionLike | None = None,
        name: str | None = None,
        replace: bool | None = None,
        if_version: int | None = None,
        title: str | None = None,
        expected_field_type: str | None = None,
        workspace: str | None = None,
        request_id: str | None = None,
    ) -> Result:
        """Gives the temperature at the sub-points of layered shells, as an ELEM_TEMP_R field at each
        instant (CREA_RESU, PREP_VRC1, PREP_VRC2 and PREP_VARC).

        Args:
            source: A CART_TEMP_F field (CHAM_GD), whose functions may read INST, EPAIS (the height
                above the mid-surface), EXCENT (above the mesh), X, Y and Z. Or a result whose nodal
                TEMP holds TEMP_MIL, and maybe TEMP_INF and TEMP_SUP (EVOL_THER).
            characteristics: CARA_ELEM.
            model: If it is given, the characteristics must belong to it (MODELE).
            instants: Required for functions. For a result, all of its steps by default; they keep
                their indices. Keys: values, list. Or the handle of a stored list, or one or more
                numbers, or the name of a stored list.
            tolerance: For a result. Keys: relative, absolute.
            region: Keys: all, cell_groups, node_groups, cell_names, node_names, cells, nodes. Or
                the name of a cell group.
            name: Publishes under this name. Without one, the concept goes with its last handle.
            replace: Lets a taken name move on to a new version.
            if_version: Replaces the name only if this is still its latest version.
            title: Free text that is kept with the concept (TITRE).
            expected_field_type: Refuses the request unless it makes a field of this type, such as
                "ELGA_SIEF_R" (TYPE_CHAM).
            workspace: The client's, by default.
            request_id: Makes a repeat of this call give the first answer. Retries have their own.
        """
        answer: Result = self._call("ComputeLayerTemperatures", {
            "workspace": workspace,
            "request_id": request_id,
            "source": source,
            "characteristics": characteristics,
            "model": model,
            "instants": instants,
            "tolerance": tolerance,
            "region": region,
            "output": {"name": name, "replace": replace, "if_version": if_version, "title": title, "expected_field_type": expected_field_type},
        })
        return answer


# For code that lies below the classes of handle.
Rpcs = Methods[Any, Any, Any, Any, Any]
