"""`python -m fieldwright.pipeline_schema` prints the JSON Schema of pipelines, for an editor."""

from pathlib import Path

if __name__ == "__main__":
    schema = Path(__file__).parent / "_generated" / "pipeline.schema.json"
    print(schema.read_text(encoding="utf-8"), end="")
