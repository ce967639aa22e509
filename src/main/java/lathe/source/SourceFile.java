package lathe.source;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** The bytes of one source file, with the name under which positions refer to it. */
public final class SourceFile {
  private final String name;
  private final byte[] content;

  /** Takes ownership of {@code content}. */
  public SourceFile(String name, byte[] content) {
    this.name = name;
    this.content = content;
  }

  /** Reads the file at {@code path}; positions will call it {@code name}. */
  public static SourceFile read(Path path, String name) throws IOException {
    return new SourceFile(name, Files.readAllBytes(path));
  }

  /** Returns a file that holds {@code text} as UTF-8. */
  public static SourceFile of(String name, String text) {
    return new SourceFile(name, text.getBytes(StandardCharsets.UTF_8));
  }

  public String name() {
    return name;
  }

  /** Returns the content itself, which the caller must not change. */
  public byte[] content() {
    return content;
  }
}
