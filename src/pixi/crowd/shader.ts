import { GlProgram, Matrix, Shader, UniformGroup } from 'pixi.js'
import { LINE } from './data-texture'
import { FRAME_TEXELS } from './frames'

/** Texture units. The pages of one draw call take the rest of the 16 that every WebGL 2 device has. */
export const enum Unit {
  Places,
  Shapes,
  Frames,
  FirstPage,
}

export const PAGES_PER_DRAW = 16 - Unit.FirstPage

const each = (count: number, line: (slot: number) => string) =>
  Array.from({ length: count }, (_, slot) => line(slot)).join('\n')

const vertex = (slots: number) => /* glsl */ `#version 300 es
// Four times the row, plus the corner.
in float aVertex;

uniform mat3 uProjectionMatrix;
uniform mat3 uWorldTransformMatrix;
uniform vec4 uWorldColorAlpha;
uniform vec2 uResolution;

uniform mat3 uTransformMatrix;
uniform vec4 uColor;
uniform int uRound;
uniform int uShaped;
// The page in each slot.
uniform int uPages[${PAGES_PER_DRAW}];
uniform highp sampler2D uPlaces;
uniform highp sampler2D uShapes;
uniform highp sampler2D uFrames;

out vec2 vUV;
flat out vec4 vColor;
flat out int vSlot;
flat out int vStraight;

ivec2 texel(int index) {
  return ivec2(index & ${LINE - 1}, index >> ${Math.log2(LINE)});
}

void main() {
  int id = int(aVertex);
  vec4 place = texelFetch(uPlaces, texel(id >> 2), 0);
  int code = int(place.z);
  int frame = (code >> 2) * ${FRAME_TEXELS};
  vec4 corner = texelFetch(uFrames, texel(frame + (id & 3)), 0);
  vec4 page = texelFetch(uFrames, texel(frame + 4), 0);

  vec2 offset = corner.xy * vec2(1 - 2 * (code & 1), 1 - (code & 2));
  float alpha = 1.0;
  if (uShaped != 0) {
    vec4 shape = texelFetch(uShapes, texel(id >> 2), 0);
    offset *= shape.yz;
    if (shape.x != 0.0) {
      // Some GPUs are exact only within one turn.
      float angle = mod(shape.x + ${Math.PI}, ${2 * Math.PI}) - ${Math.PI};
      offset = mat2(cos(angle), sin(angle), -sin(angle), cos(angle)) * offset;
    }
    alpha = clamp(shape.w, 0.0, 1.0);
  }
  vec2 clip = (uProjectionMatrix * uWorldTransformMatrix * uTransformMatrix * vec3(place.xy + offset, 1.0)).xy;
  if (uRound != 0) clip = floor((clip * 0.5 + 0.5) * uResolution + 0.5) / uResolution * 2.0 - 1.0;
  gl_Position = vec4(clip, 0.0, 1.0);

  int tint = int(place.w);
  vColor = vec4(vec3(ivec3(tint >> 16, tint >> 8, tint) & 255) / 255.0, 1.0) * alpha * uColor * uWorldColorAlpha;
  vUV = corner.zw;
  vStraight = int(page.y);
  vSlot = 0;
${each(slots, (slot) => `  if (uPages[${slot}] == int(page.x)) vSlot = ${slot};`)}
}`

const fragment = (slots: number) => /* glsl */ `#version 300 es
in highp vec2 vUV;
flat in vec4 vColor;
flat in int vSlot;
flat in int vStraight;

${each(slots, (slot) => `uniform sampler2D uPage${slot};`)}

out vec4 finalColor;

void main() {
  vec4 color;
${each(slots - 1, (slot) => `  if (vSlot == ${slot}) color = texture(uPage${slot}, vUV); else`)}
  color = texture(uPage${slots - 1}, vUV);
  if (vStraight != 0) color.rgb *= color.a;
  finalColor = color * vColor;
}`

/** The uniforms that change from draw to draw. */
export function createUniforms() {
  return new UniformGroup({
    uTransformMatrix: { type: 'mat3x3<f32>', value: new Matrix() },
    uColor: { type: 'vec4<f32>', value: new Float32Array(4) },
    uRound: { type: 'i32', value: 0 },
    uShaped: { type: 'i32', value: 0 },
    uPages: { type: 'i32', value: new Int32Array(PAGES_PER_DRAW), size: PAGES_PER_DRAW },
  })
}

/** A shader for up to `slots` pages at once. Its samplers name fixed units, to which the caller binds the textures. */
export function createShader(slots: number, uniforms: UniformGroup): Shader {
  const unit = (value: number) => ({ type: 'i32' as const, value })
  const samplers = new UniformGroup({
    uPlaces: unit(Unit.Places),
    uShapes: unit(Unit.Shapes),
    uFrames: unit(Unit.Frames),
    ...Object.fromEntries(Array.from({ length: slots }, (_, slot) => [`uPage${slot}`, unit(Unit.FirstPage + slot)])),
  })
  const glProgram = GlProgram.from({ name: 'crowd', vertex: vertex(slots), fragment: fragment(slots) })
  return new Shader({ glProgram, resources: { uniforms, samplers } })
}
