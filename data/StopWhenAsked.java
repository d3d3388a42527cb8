import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * Runs a Java program, and ends it in good order once a file appears. Windows has no signal for that.
 * The arguments are the file, the program's main class, and the program's own.
 */
class StopWhenAsked {
  public static void main(String[] args) throws Exception {
    Thread watcher = new Thread(() -> {
      try {
        while (!Files.exists(Path.of(args[0]))) Thread.sleep(100);
        System.exit(0);
      } catch (InterruptedException ended) {
        // The program is ending by itself.
      }
    });
    watcher.setDaemon(true);
    watcher.start();
    Object own = Arrays.copyOfRange(args, 2, args.length);
    Class.forName(args[1]).getMethod("main", String[].class).invoke(null, own);
  }
}
