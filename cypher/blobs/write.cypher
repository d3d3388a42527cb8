UNWIND $rows AS row
CREATE (:Blob {revision: toInteger($revision), name: row.name, part: toInteger(row.part), bytes: row.bytes})
