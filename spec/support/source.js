import '../../src/mock';
