// The page that the command serves.
import { startStudio } from './app'
import { connect, isSaved, request, watch } from './folder/folder'
import { messageOf } from './model/explain'

async function loadSpine(version: string) {
  const url = `/spine-${version}.js`
  // A failed import does not tell why.
  await request(url)
  return import(/* @vite-ignore */ url)
}

connect()
  .then(() => startStudio({ loadSpine, isSaved, examples: [] }))
  .then(watch, (error) => document.querySelector('.loading')?.replaceChildren(messageOf(error)))
