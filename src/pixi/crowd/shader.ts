import { GlProgram, Matrix, Shader, UniformGroup } from 'pixi.js'
import { LINE } from './data-texture'
import { FRAME_TEXELS } from './frames'
import { Field } from './rows'

/** Texture units. The pages of one draw call take the rest of the 16 that every WebGL 2 device has. */
export const enum Unit {
  Rows,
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
uniform int uRowCount;
uniform int uFields;
// The page in each slot.
uniform int uPages[${PAGES_PER_DRAW}];
uniform highp sampler2D uRows;
uniform highp sampler2D uFrames;

out vec2 vUV;
flat out vec4 vColor;
flat out int vSlot;
flat out int vStraight;

ivec2 texel(int index) {
  return ivec2(index & ${LINE - 1}, index >> ${Math.log2(LINE)});
}

float field(int which) {
  int index = which * uRowCount + (int(aVertex) >> 2);
  vec4 four = texelFetch(uRows, texel(index >> 2), 0);
  vec2 two = (index & 2) == 0 ? four.xy : four.zw;
  return (index & 1) == 0 ? two.x : two.y;
}

void main() {
  int code = int(field(${Field.Code}));
  int frame = (max(code, 0) >> 2) * ${FRAME_TEXELS};
  vec4 corner = texelFetch(uFrames, texel(frame + (int(aVertex) & 3)), 0);
  vec4 page = texelFetch(uFrames, texel(frame + 4), 0);

  vec2 offset = corner.xy * vec2(1 - 2 * (code & 1), 1 - (code & 2));
  float alpha = 1.0;
  if (uFields > ${Field.Alpha}) {
    offset *= vec2(field(${Field.ScaleX}), field(${Field.ScaleY}));
    float angle = field(${Field.Rotation});
    if (angle != 0.0) {
      // Some GPUs are exact only within one turn.
      angle = mod(angle + ${Math.PI}, ${2 * Math.PI}) - ${Math.PI};
      offset = mat2(cos(angle), sin(angle), -sin(angle), cos(angle)) * offset;
    }
    alpha = clamp(field(${Field.Alpha}), 0.0, 1.0);
  }
  vec2 position = vec2(field(${Field.X}), field(${Field.Y})) + offset;
  vec2 clip = (uProjectionMatrix * uWorldTransformMatrix * uTransformMatrix * vec3(position, 1.0)).xy;
  if (uRound != 0) clip = floor((clip * 0.5 + 0.5) * uResolution + 0.5) / uResolution * 2.0 - 1.0;
  // The corners of an unseen row meet in one point, off screen.
  gl_Position = vec4(code < 0 ? vec2(2.0) : clip, 0.0, 1.0);

  int tint = uFields > ${Field.Tint} ? int(field(${Field.Tint})) : 0xffffff;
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
    uRowCount: { type: 'i32', value: 0 },
    uFields: { type: 'i32', value: 0 },
    uPages: { type: 'i32', value: new Int32Array(PAGES_PER_DRAW), size: PAGES_PER_DRAW },
  })
}

/** A shader for up to `slots` pages at once. Its samplers name fixed units, to which the caller binds the textures. */
export function createShader(slots: number, uniforms: UniformGroup): Shader {
  const unit = (value: number) => ({ type: 'i32' as const, value })
  const samplers = new UniformGroup({
    uRows: unit(Unit.Rows),
    uFrames: unit(Unit.Frames),
    ...Object.fromEntries(Array.from({ length: slots }, (_, slot) => [`uPage${slot}`, unit(Unit.FirstPage + slot)])),
  })
  const glProgram = GlProgram.from({ name: 'crowd', vertex: vertex(slots), fragment: fragment(slots) })
  return new Shader({ glProgram, resources: { uniforms, samplers } })
}
