// The import map in index.html gives this to the user's Spine runtime, so that it draws with the studio's own Pixi.
export * from 'pixi.js'
