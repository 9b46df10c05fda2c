// Writes definition.schema.json from the validator that defineLibrary uses: npm run schema
import { writeFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { toJsonSchema } from '@valibot/to-json-schema'
import { format, resolveConfig } from 'prettier'
import { runnerImport } from 'vite'

const inRepository = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url))

/** The text of the JSON Schema, given the exports of src/library/schema.ts. */
export async function generateSchema({ librarySchema, stateSchemas, anyState }) {
  // Functions cannot be written in JSON.
  const entries = Object.fromEntries(Object.entries(librarySchema.entries).filter(([key]) => key !== 'easings'))
  const { events, fade, startTime } = stateSchemas.clip.entries
  const shared = { state: anyState, events: events.wrapped, fade: fade.wrapped, time: startTime.wrapped }
  const schema = toJsonSchema({ ...librarySchema, entries }, { definitions: { ...stateSchemas, ...shared } })

  // The validator picks a state's kind by its type, which only a clip or a state that extends another may leave out.
  for (const type of Object.keys(stateSchemas).filter((each) => each !== 'clip')) {
    schema.$defs[type].anyOf = [{ required: ['type'] }, { required: ['extends'] }]
  }
  const path = inRepository('definition.schema.json')
  const text = JSON.stringify({ $schema: schema.$schema, title: 'bitecs-animation library definition', ...schema })
  return format(text, { ...(await resolveConfig(path)), filepath: path })
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { module } = await runnerImport(inRepository('src/library/schema.ts'))
  writeFileSync(inRepository('definition.schema.json'), await generateSchema(module))
}
