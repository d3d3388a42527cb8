FROM node:22-slim AS build
WORKDIR /plenum
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts

FROM node:22-slim
WORKDIR /plenum
COPY --from=build /plenum/package.json /plenum/schema.graphql ./
COPY --from=build /plenum/node_modules node_modules
COPY --from=build /plenum/dist dist
COPY --from=build /plenum/cypher cypher
COPY --from=build /plenum/data data
COPY --from=build /plenum/examples/riverside examples/riverside
USER node
EXPOSE 4000
HEALTHCHECK CMD ["node", "-e", "fetch('http://127.0.0.1:4000/ready').then((answer) => process.exit(answer.ok ? 0 : 1))"]
ENTRYPOINT ["node", "dist/cli/main.js"]
CMD ["serve", "--host", "0.0.0.0"]
