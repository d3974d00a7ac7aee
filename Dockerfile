FROM node:20-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts

FROM node:20-bookworm-slim
WORKDIR /app
COPY --from=build /app/package.json ./
# The embedded PostgreSQL links its libraries on first use, so its user owns them.
COPY --from=build --chown=node /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY --from=build /app/examples examples
RUN install -d -o node /data
USER node
ENV KUUTIO_HOST=0.0.0.0 KUUTIO_DATA_DIR=/data
EXPOSE 8080
ENTRYPOINT ["node", "/app/dist/cli/bin.js"]
CMD ["serve"]
