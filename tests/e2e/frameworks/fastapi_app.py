"""A FastAPI app under a path prefix, whose routes need a password login and a key."""

import os

from fastapi import Depends, FastAPI, HTTPException
from fastapi.openapi.docs import get_swagger_ui_html
from fastapi.security import APIKeyHeader, OAuth2PasswordBearer, OAuth2PasswordRequestForm
from fastapi.staticfiles import StaticFiles
from pydantic import BaseModel

api = FastAPI(title="Notes", docs_url=None)
notes = []


class Note(BaseModel):
    text: str


def signed_in(token=Depends(OAuth2PasswordBearer("token")), key=Depends(APIKeyHeader(name="X-Team"))):
    if (token, key) != ("token-of-ada", "blue"):
        raise HTTPException(401)


@api.post("/token", include_in_schema=False)
def log_in(form: OAuth2PasswordRequestForm = Depends()):
    if (form.username, form.password) != ("ada", "lovelace"):
        raise HTTPException(400)
    return {"access_token": "token-of-ada", "token_type": "bearer"}


@api.post("/notes", status_code=201, dependencies=[Depends(signed_in)])
def add_note(note: Note) -> Note:
    notes.append(note)
    return note


@api.get("/notes", dependencies=[Depends(signed_in)])
def list_notes() -> list[Note]:
    return notes


@api.get("/docs", include_in_schema=False)
def docs():
    """FastAPI's own page, with its assets from here rather than from a CDN."""
    return get_swagger_ui_html(
        openapi_url="/api/v2/openapi.json",
        title="Notes",
        swagger_js_url="/assets/swagger-ui-bundle.js",
        swagger_css_url="/assets/swagger-ui.css",
        swagger_favicon_url="/assets/favicon-32x32.png",
    )


app = FastAPI()
app.mount("/api/v2", api)
app.mount("/assets", StaticFiles(directory=os.environ["SWAGGER_UI_DIST"]))
