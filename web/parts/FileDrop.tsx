import { Button, DropZone, FileTrigger, isFileDropItem, Text } from "react-aria-components";

interface Props {
  label: string;
  button: string;
  multiple?: boolean;
  onFiles(files: File[]): void;
}

export const FileDrop = ({ label, button, multiple, onFiles }: Props) => (
  <DropZone
    className="drop"
    onDrop={async ({ items }) => onFiles(await Promise.all(items.filter(isFileDropItem).map((item) => item.getFile())))}
  >
    <Text slot="label">{label}</Text>
    <FileTrigger allowsMultiple={multiple} onSelect={(files) => onFiles([...(files ?? [])])}>
      <Button className="button primary">{button}</Button>
    </FileTrigger>
  </DropZone>
);
