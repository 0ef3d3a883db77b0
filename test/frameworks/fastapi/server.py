import socket
from collections.abc import AsyncIterable
from typing import Annotated, Literal

import uvicorn
from fastapi import FastAPI, HTTPException, Response, UploadFile
from fastapi.sse import EventSourceResponse
from pydantic import BaseModel, Field

app = FastAPI(generate_unique_id_function=lambda route: route.name)
files: dict[str, bytes] = {}


class Baker(BaseModel):
    name: str
    team: int | None


class BakerPatch(BaseModel):
    name: str | None = None
    team: int | None = None


class Rye(BaseModel):
    kind: Literal["loaf"]
    flour: Literal["rye"]


class Spelt(BaseModel):
    kind: Literal["loaf"]
    flour: Literal["spelt"]


class Tart(BaseModel):
    kind: Literal["tart"]
    fruit: str


class Problem(BaseModel):
    detail: str


class Reading(BaseModel):
    degrees: int


Loaf = Annotated[Rye | Spelt, Field(discriminator="flour")]
Bake = Annotated[Loaf | Tart, Field(discriminator="kind")]


@app.post("/photo", status_code=201)
async def put_photo(file: UploadFile):
    files["photo"] = await file.read()
    return {"name": file.filename, "size": file.size}


@app.get("/photo")
def get_photo():
    return Response(files["photo"], media_type="image/png")


@app.patch("/baker")
def edit_baker(patch: BakerPatch) -> Baker:
    return Baker(**{"name": "Ada", "team": 1, **patch.model_dump(exclude_unset=True)})


@app.get("/bakes/{name}", responses={404: {"model": Problem}})
def get_bake(name: str) -> Bake:
    if name != "rye":
        raise HTTPException(404, f"No {name}")
    return Rye(kind="loaf", flour="rye")


@app.get("/oven", response_class=EventSourceResponse)
async def watch_oven() -> AsyncIterable[Reading]:
    for degrees in (180, 200):
        yield Reading(degrees=degrees)


@app.get("/readings")
async def list_readings() -> AsyncIterable[Reading]:
    for degrees in (180, 200):
        yield Reading(degrees=degrees)


listener = socket.create_server(("127.0.0.1", 0))
print(f"http://127.0.0.1:{listener.getsockname()[1]}", flush=True)
uvicorn.Server(uvicorn.Config(app, log_level="error")).run([listener])
