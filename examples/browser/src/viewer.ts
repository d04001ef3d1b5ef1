// Draws a surface with three.js, and finds what lies under the pointer.
import * as THREE from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import type { Surface, Values } from "./server";

/** From the minimum to the maximum, evenly spaced. */
export const COLOURS = ["#2b2f77", "#2a7fb8", "#5fc4a8", "#f4e26b", "#f08a3c", "#b71c2c"];

/** Its lower row is the scale, and its upper row the grey of a place that has no value. */
function palette(): THREE.Texture {
  const canvas = Object.assign(document.createElement("canvas"), { width: 256, height: 2 });
  const pen = canvas.getContext("2d")!;
  const scale = pen.createLinearGradient(0, 0, 256, 0);
  COLOURS.forEach((colour, rank) => scale.addColorStop(rank / (COLOURS.length - 1), colour));
  pen.fillStyle = "#c5cad0";
  pen.fillRect(0, 0, 256, 1);
  pen.fillStyle = scale;
  pen.fillRect(0, 1, 256, 1);
  return Object.assign(new THREE.CanvasTexture(canvas), {
    colorSpace: THREE.SRGBColorSpace,
    minFilter: THREE.NearestFilter,
    magFilter: THREE.NearestFilter,
  });
}

export class Viewer {
  private readonly renderer: THREE.WebGLRenderer;
  private readonly scene = new THREE.Scene();
  private readonly camera = new THREE.PerspectiveCamera(30);
  private readonly controls: OrbitControls;
  private readonly faces: THREE.Mesh;
  private readonly lines: THREE.LineSegments;
  private surface?: Surface;
  private values?: Values;

  constructor(private readonly canvas: HTMLCanvasElement) {
    this.renderer = new THREE.WebGLRenderer({ canvas, antialias: true });
    this.renderer.setClearColor("white");
    const map = palette();
    const skin = new THREE.MeshLambertMaterial({ map, flatShading: true, side: THREE.DoubleSide });
    this.faces = new THREE.Mesh(undefined, skin);
    this.lines = new THREE.LineSegments(undefined, new THREE.LineBasicMaterial({ map }));
    const lamp = new THREE.DirectionalLight("white", 1.8);
    lamp.position.set(0.3, 0.5, 1);
    this.camera.add(lamp, lamp.target);
    this.scene.add(this.faces, this.lines, this.camera, new THREE.AmbientLight("white", 1.4));
    this.controls = new OrbitControls(this.camera, canvas);
    this.controls.addEventListener("change", () => this.draw());
    new ResizeObserver(() => this.draw()).observe(canvas);
  }

  show(surface: Surface) {
    this.surface = surface;
    const vertices = new THREE.BufferAttribute(surface.positions, 3);
    for (const [object, corners] of this.parts(surface)) {
      const shared = new THREE.BufferGeometry().setAttribute("position", vertices);
      object.geometry.dispose();
      // Each corner gets a vertex of its own, so that a cell can have one colour.
      object.geometry = shared.setIndex(new THREE.BufferAttribute(corners, 1)).toNonIndexed();
      const colours = new THREE.BufferAttribute(new Float32Array(2 * corners.length), 2);
      object.geometry.setAttribute("uv", colours);
    }
    this.lookAt(new THREE.Box3().setFromBufferAttribute(vertices));
    this.colour(undefined);
  }

  colour(values: Values | undefined) {
    this.values = values;
    const { minimum = 0, maximum = 0 } = values ?? {};
    for (const [object, corners, width, firstCell] of this.parts(this.surface!)) {
      const colours = object.geometry.getAttribute("uv");
      corners.forEach((vertex, corner) => {
        const place = values?.perCell ? firstCell + Math.floor(corner / width) : vertex;
        const value = values?.values[place] ?? NaN;
        if (Number.isNaN(value)) colours.setXY(corner, 0, 1);
        else colours.setXY(corner, (value - minimum) / (maximum - minimum || 1), 0);
      });
      colours.needsUpdate = true;
    }
    this.draw();
  }

  /** The cell at a pixel of the canvas, and the value there, which is NaN if there is none. */
  pick(x: number, y: number): { cell: number; value: number } | undefined {
    const { clientWidth, clientHeight } = this.canvas;
    const ray = new THREE.Raycaster();
    const pointer = new THREE.Vector2((2 * x) / clientWidth - 1, 1 - (2 * y) / clientHeight);
    ray.setFromCamera(pointer, this.camera);
    const [hit] = ray.intersectObject(this.faces);
    if (!hit || !this.surface) return undefined;
    const [triangle, weights] = [hit.faceIndex!, hit.barycoord!.toArray()];
    const corners = [...this.surface.triangles.subarray(3 * triangle, 3 * triangle + 3)];
    const at = (place: number) => this.values?.values[place] ?? NaN;
    const value = this.values?.perCell
      ? at(triangle)
      : corners.reduce((sum, vertex, rank) => sum + weights[rank] * at(vertex), 0);
    return { cell: this.surface.cells[triangle], value };
  }

  /** Each object with its corners, the corners of one cell, and its first place in `cells`. */
  private parts({ triangles, segments }: Surface) {
    return [
      [this.faces, triangles, 3, 0],
      [this.lines, segments, 2, triangles.length / 3],
    ] as const;
  }

  private lookAt(box: THREE.Box3) {
    const { center, radius } = box.getBoundingSphere(new THREE.Sphere());
    const from = box.min.z === box.max.z ? new THREE.Vector3(0, 0, 1) : new THREE.Vector3(1, 0.7, 1);
    this.camera.position.copy(from.setLength(4 * radius).add(center));
    Object.assign(this.camera, { near: radius / 100, far: radius * 100 });
    this.controls.target.copy(center);
    this.controls.update();
  }

  private draw() {
    const { clientWidth, clientHeight } = this.canvas;
    this.renderer.setDrawingBufferSize(clientWidth, clientHeight, devicePixelRatio);
    this.camera.aspect = clientWidth / clientHeight;
    this.camera.updateProjectionMatrix();
    this.renderer.render(this.scene, this.camera);
  }
}
